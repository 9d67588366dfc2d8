"""The tokens that are not words."""

# The first tokens of every n-gram model, and their numbers.
MARKERS = ("<unk>", "<s>", "</s>")
UNKNOWN_TOKEN = 0
START_TOKEN = 1
END_TOKEN = 2

_CLASS_PREFIX = "<class:"
_RESERVED = frozenset((*MARKERS, "<UNK>"))


def class_token(name: str) -> str:
    return f"{_CLASS_PREFIX}{name}>"


def is_class_token(token: str) -> bool:
    return token.startswith(_CLASS_PREFIX) and token.endswith(">")


def is_word(token: str) -> bool:
    return token not in _RESERVED and not is_class_token(token)
