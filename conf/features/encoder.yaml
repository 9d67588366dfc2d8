# The hidden states of Whisper's encoder, after 8 of its 12 layers. A download of 1 GB.
kind: encoder
model: openai/whisper-small
speeds: [1.0]
