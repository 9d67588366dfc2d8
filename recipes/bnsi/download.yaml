by_hand: BNSI and FidaPLUS are licensed. Give your own copies with --corpus and --text
