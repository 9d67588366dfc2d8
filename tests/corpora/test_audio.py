import socket
import struct

import numpy as np
import pytest

from asrkit.corpora.audio import BadAudio, open_audio

soundfile = pytest.importorskip("soundfile")

FORMATS = {
    "a.wav": ("WAV", None, 44100),
    "a.flac": ("FLAC", None, 22050),
    "a.mp3": ("MP3", None, 32000),
    "a.opus": ("OGG", "OPUS", 16000),
    "a.sph": ("NIST", "ULAW", 8000),
}


def stereo(path):
    format, subtype, rate = FORMATS[path.name]
    soundfile.write(path, np.random.default_rng(0).uniform(-0.3, 0.3, (3 * rate, 2)), rate, subtype, format=format)
    return rate


@pytest.mark.parametrize("name", FORMATS)
def test_lhotse_loads_every_format(prepared, write, name):
    lhotse = pytest.importorskip("lhotse")
    rate = stereo(write(name, b""))
    result = prepared("table", write("table.tsv", f"{name}\tena"))
    (recording,) = lhotse.load_manifest(result.folder / "train" / "recordings.jsonl.gz")
    assert recording.load_audio(channels=result.supervisions()["a"]["channel"]).shape == (2, 3 * rate)


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_cut_short_is_noticed(tmp_path, name):
    path = tmp_path / name
    stereo(path)
    assert open_audio(path, tmp_path).duration == 3
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    with pytest.raises(BadAudio, match="truncated"):
        open_audio(path, tmp_path)


def test_a_wav_that_was_streamed_is_whole(wav, tmp_path):
    path = wav("a.wav")
    content = path.read_bytes()
    path.write_bytes(content[:40] + b"\xff\xff\xff\xff" + content[44:])
    assert open_audio(path, tmp_path).duration == 1


@pytest.mark.parametrize("order", ["<i2", ">i2"])
def test_headerless_audio_in_either_byte_order(write, tmp_path, order):
    samples = (3000 * np.sin(np.arange(1600) / 7)).astype(np.int16)
    audio = open_audio(write("a.raw", samples.astype(order).tobytes()), tmp_path)
    np.testing.assert_array_equal(soundfile.read(audio.path, dtype="int16")[0], samples)


@pytest.mark.parametrize("name", [*FORMATS, "a.raw"])
def test_an_empty_file_is_bad_audio(write, tmp_path, name):
    with pytest.raises(BadAudio, match="the file is empty"):
        open_audio(write(name, b""), tmp_path)


def quiet_tone_after_noise(rate, seconds=4):
    """Noise needs a high bit rate, so a length that is estimated from the first frame falls far short."""
    samples = 0.1 * np.sin(2 * np.pi * 440 * np.arange(seconds * rate) / rate)
    samples[: rate // 4] = np.random.default_rng(0).uniform(-0.5, 0.5, rate // 4)
    return samples.astype(np.float32)


def encode(path, codec, rate=48000, format=None, **container_options):
    av = pytest.importorskip("av")
    with av.open(str(path), "w", format=format, container_options=container_options) as container:
        stream = container.add_stream(codec, rate=rate, layout="mono")
        frame = av.AudioFrame.from_ndarray(quiet_tone_after_noise(rate)[None], format="flt", layout="mono")
        frame.sample_rate = rate
        frame.pts = 0
        container.mux(stream.encode(frame))
        container.mux(stream.encode(None))
    return path


def assert_tone_lasts_until(path, seconds, prepared, write):
    """In the manifest, and in what feature extraction and `transcribe` read."""
    lhotse = pytest.importorskip("lhotse")
    result = prepared("table", write("table.tsv", f"{path.name}\tena"))
    (recording,) = lhotse.load_manifest(result.folder / "train" / "recordings.jsonl.gz")
    assert recording.duration == pytest.approx(seconds, abs=0.15)
    late = recording.load_audio(offset=seconds - 0.5, duration=0.25)[0]
    assert np.abs(np.fft.rfft(late)).argmax() * 4 == 440
    assert len(soundfile.read(recording.sources[0].source)[0]) == recording.num_samples


@pytest.mark.parametrize(
    ("name", "codec", "format"),
    [
        ("a.m4a", "aac", None),
        ("a.mp4", "aac", None),
        ("a.aac", "aac", "adts"),
        ("a.webm", "libopus", None),
        ("misnamed.wav", "libopus", "webm"),
    ],
)
def test_what_phones_and_browsers_record(prepared, write, name, codec, format):
    assert_tone_lasts_until(encode(write(name, b""), codec, format=format), 4, prepared, write)


@pytest.mark.parametrize(
    ("name", "codec", "options"), [("a.m4a", "aac", {"movflags": "faststart"}), ("a.webm", "libopus", {})]
)
def test_a_container_cut_short_is_noticed(tmp_path, name, codec, options):
    path = encode(tmp_path / name, codec, **options)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    with pytest.raises(BadAudio, match="truncated"):
        open_audio(path, tmp_path / "converted")
    assert not list((tmp_path / "converted").iterdir())


def test_a_variable_rate_mp3_without_its_header(prepared, write):
    pytest.importorskip("av")
    path = write("a.mp3", b"")
    soundfile.write(path, quiet_tone_after_noise(44100), 44100)
    content = path.read_bytes()
    path.write_bytes(content[content.index(b"\xff\xfb", content.index(b"Xing")) :])
    assert soundfile.info(path).duration < 3
    assert_tone_lasts_until(path, 4, prepared, write)


@pytest.mark.parametrize(("name", "format", "subtype"), [("a.mp3", "MP3", None), ("a.opus", "OGG", "OPUS")])
def test_files_joined_end_to_end(prepared, write, name, format, subtype):
    pytest.importorskip("av")
    path = write(name, b"")
    parts = []
    for _ in range(2):
        soundfile.write(path, quiet_tone_after_noise(48000), 48000, subtype, format=format)
        parts.append(path.read_bytes())
    path.write_bytes(b"".join(parts))
    assert_tone_lasts_until(path, 8, prepared, write)


@pytest.mark.parametrize("stated_bytes", [0, 16000, 64016])
def test_a_wav_header_with_a_wrong_length(prepared, write, stated_bytes):
    pytest.importorskip("av")
    path = write("a.wav", b"")
    soundfile.write(path, quiet_tone_after_noise(8000), 8000)
    content = path.read_bytes()
    path.write_bytes(content[:40] + struct.pack("<I", stated_bytes) + content[44:])
    assert_tone_lasts_until(path, 4, prepared, write)


def test_tags_behind_the_samples_are_not_audio(wav, tmp_path):
    path = wav("a.wav")
    path.write_bytes(path.read_bytes() + b"LIST" + struct.pack("<I", 9000) + b"x" * 9000)
    audio = open_audio(path, tmp_path)
    assert (audio.path, audio.duration) == (path, 1)


@pytest.mark.filterwarnings("error")
def test_a_tag_in_a_legacy_encoding_is_no_obstacle(tmp_path):
    path = encode(tmp_path / "a.mka", "flac", format="matroska")
    content = path.read_bytes()
    assert b"Lavf" in content
    path.write_bytes(content.replace(b"Lavf", "čšžć".encode("cp1250")))
    assert open_audio(path, tmp_path).duration == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize("stated_samples", [0, 8000])
def test_a_flac_header_with_a_wrong_length(prepared, write, stated_samples):
    pytest.importorskip("av")
    path = write("a.flac", b"")
    soundfile.write(path, quiet_tone_after_noise(8000), 8000)
    content = path.read_bytes()
    path.write_bytes(content[:22] + struct.pack(">I", stated_samples) + content[26:])
    assert_tone_lasts_until(path, 4, prepared, write)


def test_an_ogg_recording_that_was_never_closed(tmp_path):
    path = tmp_path / "a.opus"
    stereo(path)
    content = path.read_bytes()
    path.write_bytes(content[: content.rindex(b"OggS")])
    assert open_audio(path, tmp_path).samples == len(soundfile.read(path)[0]) > 16000


@pytest.mark.parametrize("name", ["list.m4a", "list.m3u8", "list.wav"])
def test_a_playlist_opens_nothing(write, wav, corpus, monkeypatch, name):
    pytest.importorskip("av")
    wav("a.wav")
    monkeypatch.chdir(corpus)
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.aac"
        for playlist in (
            "ffconcat version 1.0\nfile a.wav\n",
            f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{address}\n#EXT-X-ENDLIST\n",
        ):
            with pytest.raises(BadAudio, match="no known audio format"):
                open_audio(write(name, playlist), corpus)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
