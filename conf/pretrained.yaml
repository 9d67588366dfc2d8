# For recordings of people. Chosen on Upper Sorbian; recipes/hsb/RESULTS.md has the comparisons.
features: encoder
acoustic: pretrained
