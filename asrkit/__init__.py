"""Speech recognition experiments for inflected languages. docs/api.md names the public API."""

__version__ = "0.3.0"
