"""The steps that would run go in, and estimates of their jobs, memory and disk come out. Read `needs.py` first.

`data_size.py` judges the amount of speech and text, and `dry_run.py` adds the steps up for `--dry-run`.
"""
