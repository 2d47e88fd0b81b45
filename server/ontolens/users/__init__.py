"""What is known of those who search, and the keys of programs and curators."""
