by_hand: Fetch Common Voice from Mozilla Data Collective, and give the language's folder with --corpus
