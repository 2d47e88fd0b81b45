"""From text to concepts: words, then the labels that they spell, then the senses meant."""
