from asrkit.recognition.transcript_formats import FORMATS
from asrkit.recognition.words import Word


def test_a_pause_starts_a_subtitle_and_the_clock_carries_over():
    words = [Word("dober", 3599.5, 3599.9, 1), Word("dan", 3600.0, 3600.25, 1), Word("vsem", 3661.0, 3661.5, 0.5)]
    cues = ["1\n00:59:59,500 --> 01:00:00,250\ndober dan", "2\n01:01:01,000 --> 01:01:01,500\nvsem"]
    assert FORMATS["srt"]("news", words) == "\n\n".join([*cues, ""])
    assert FORMATS["ctm"]("news", words[2:]) == "news 1 3661.00 0.50 vsem 0.500\n"


def test_a_word_with_a_space_is_two_lines_of_a_ctm():
    assert FORMATS["ctm"]("u", [Word("7:10 pm", 1.0, 2.0, 1.0)]) == "u 1 1.00 0.50 7:10 1.000\nu 1 1.50 0.50 pm 1.000\n"
