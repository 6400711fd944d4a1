"""A person's verdicts on harvested pairs, given in the terminal or in a spreadsheet."""
