"""Results go in, and text comes out: HTML, Markdown, LaTeX, CSV or the terminal's. Read `report_folder.py` first."""
