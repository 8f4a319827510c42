"""Private: figures, colours and words as people read them."""
