"""A small program around the eSpeak NG library: JSON in, and each utterance out as a JSON line and its samples.

The library keeps oscillator phases and random state between utterances, and cannot be reset. A process for each
recording makes the audio independent of what was spoken before. It imports nothing heavy, so it starts at once.
"""

from __future__ import annotations

import ctypes
import json
import sys
from itertools import takewhile
from typing import Any

SAMPLE_RATE = 22050
UNKNOWN_VOICE = 3

# From speak_lib.h.
_SYNCHRONOUS = 2
_CHARACTER_POSITIONS = 1
_UTF8 = 1
_PARAMETERS = {"words_per_minute": 1, "pitch": 3, "pitch_range": 4}
_WORD_EVENT = 1


class _Event(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int) for name in ("kind", "message", "text_position", "length", "milliseconds", "sample")),
        ("user_data", ctypes.c_void_p),
        ("id", ctypes.c_char * 8),
    )


def main() -> int:
    request = json.load(sys.stdin)
    library = ctypes.CDLL(request["library"])
    if library.espeak_Initialize(_SYNCHRONOUS, 0, request["data"].encode(), 0) != SAMPLE_RATE:
        return 1
    library.espeak_ng_SetRandSeed(ctypes.c_long(request["seed"]))
    audio = bytearray()
    word_starts = []

    @ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(_Event))
    def collect(samples: Any, count: int, events: Any) -> int:
        if samples:
            audio.extend(ctypes.string_at(samples, 2 * count))
        for event in takewhile(lambda event: event.kind, events):
            if event.kind == _WORD_EVENT:
                word_starts.append((event.text_position - 1, event.milliseconds / 1000))
        return 0

    library.espeak_SetSynthCallback(collect)
    for prompt in request["prompts"]:
        if library.espeak_SetVoiceByName(prompt["voice"].encode()):
            return UNKNOWN_VOICE
        for name, number in _PARAMETERS.items():
            library.espeak_SetParameter(number, prompt[name], 0)
        text = prompt["text"].encode()
        size = ctypes.c_size_t(len(text) + 1)
        if library.espeak_Synth(text, size, 0, _CHARACTER_POSITIONS, 0, _UTF8, None, None):
            return 1
        sys.stdout.buffer.write(f"{json.dumps([len(audio), word_starts])}\n".encode() + audio)
        audio.clear()
        word_starts.clear()
    return 0


if __name__ == "__main__":
    sys.exit(main())
