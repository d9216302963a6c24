"""Constants in a rational normal form. They know nothing of germs."""
