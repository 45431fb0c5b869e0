"""What scripts/mutate_textbook.py needs to know about each definition."""
