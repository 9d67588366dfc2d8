"""What tables and JSON records call their columns, as `tables.heading_key` spells them. The likeliest is first."""

from __future__ import annotations


def _keys(words: str) -> tuple[str, ...]:
    return tuple(words.split())


def _with_units(words: str) -> tuple[str, ...]:
    units = ("", "s", "sec", "secs", "seconds", *MILLISECONDS, "ssmsec", "hhmmssms")  # The last two are ELAN's.
    return tuple(word + unit for word in words.split() for unit in units)


REFERENCE = _keys(
    "reference ref references refs reftext referencetext referencetranscript referencetranscription groundtruth "
    "groundtruthtext truth gold goldtext targettext referenca"
)
HYPOTHESIS = _keys(
    "hypothesis hyp hypotheses hyps hypo hyptext hypothesistext predtext prediction predictions pred preds predicted "
    "predictedtext predictiontext predstr asrtext asroutput asrtranscript recognized recognised decoded hipoteza"
)
# Either side, depending on what else the file has.
USUAL_TEXT = _keys("text transcript transcription sentence")
TEXT = USUAL_TEXT + _keys("normalizedtext rawtext rawtranscription besedilo prepis transkripcija poved")
# These also name ids, counts and lists of timed words, so they give way to a clearer heading.
VAGUE_REFERENCE = _keys("gt target expected")
VAGUE_HYPOTHESIS = _keys("asr output")
ONE_WORD = _keys("word token beseda")
VAGUE_TEXT = _keys("txt wrd words utterance normwords") + ONE_WORD
OF_TRANSCRIPTS = frozenset(REFERENCE + HYPOTHESIS + TEXT + VAGUE_REFERENCE + VAGUE_HYPOTHESIS + VAGUE_TEXT)

USUAL_AUDIO = _keys("audio file path wav filename audiofile audiopath audiofilepath wavfilename")
AUDIO = USUAL_AUDIO + _keys("filepath audiofilename wavpath wavfile clip datoteka posnetek recording")
_OWN_ID = _keys("id uttid utteranceid utt segmentid segid sampleid cutid audioid fileid clipid key uid oznaka")
_OTHER_ID = _keys("recordingid sentenceid name")
ID = _OWN_ID + AUDIO + _OTHER_ID

MILLISECONDS = ("ms", "msec", "milliseconds")
VAGUE_TIMES = _keys("from to od do")
TIMES = {
    "start": _with_units(
        "start starttime begin offset začetek begintime audiostart segmentstart onset xmin tmin from od"
    ),
    "end": _with_units("end endtime stop konec stoptime audioend segmentend xmax tmax to do"),
    "duration": _with_units("duration durations dur trajanje"),
}
LABELS = {
    "recording": AUDIO + _OWN_ID + _OTHER_ID,  # Without a column for the audio, the id names the file.
    "speaker": _keys("speaker speakerid spk spkid clientid govorec speakername readerid"),
    "gender": _keys("gender sex spol speakergender"),
    "condition": ("condition",),
    "set": _keys("set split subset partition"),
}
# What shows a line to be a header, which a word as common as "to" does not.
KNOWN = OF_TRANSCRIPTS.union(ID, LABELS["speaker"], LABELS["gender"], *TIMES.values()).difference(
    _with_units(" ".join(VAGUE_TIMES))
)
