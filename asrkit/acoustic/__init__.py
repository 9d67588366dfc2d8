"""The acoustic model: a hybrid HMM/DNN, trained from a flat start.

In go Lhotse manifests of transcribed speech; out come a model's folder and the scores that the searches read.
`features/` stores the audio as feature vectors, `units/` decides what the HMMs stand for, `networks/` scores their
outputs, `criteria/` says what to minimise, and `training/` does so. `set_scores.py` applies a trained model to a set,
and `adaptation.py` fits new speakers by VTLN. `launch.py` deals with threads and processes, and `transfer.py` with
copies to a GPU. `pretrained/` loads other people's models, such as the encoder whose states can be the features.

Read `model.py` first, and then `training/trainer.py`.
"""
