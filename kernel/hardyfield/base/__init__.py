"""What every layer uses: errors, settings, exact rationals, deep stacks and text files."""
