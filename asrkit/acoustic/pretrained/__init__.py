"""The one loader of pretrained Transformers models, for encoder features and for `ctc.model`.

In goes a name on the Hugging Face hub, or a folder; out comes a network on a device.

Read `folder.py` first: it finds a model's files, which `hub.py` downloads. `loading.py` builds a network from them, and
`encoders.py` runs one up to a layer. `onednn.py` makes that fast on any processor, and `windows.py` cuts long audio.
"""
