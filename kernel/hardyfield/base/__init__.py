"""What every layer uses: settings, exact rationals, deep stacks and text files."""
