"""What searches return: flat arrays that act as sequences of views."""
