"""File formats. Every codec turns bytes into data or data into bytes, and opens no file."""
