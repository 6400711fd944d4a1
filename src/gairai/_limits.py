"""Every limit on input, each set well above what real files hold. docs/files.md lists them for users."""

# The longest item that is decoded, and the most answers that one item can be asked for.
ITEM_CHARACTERS = 256
ANSWERS = 1000

# A line may hold a whole document, and a quoted CSV cell may run over many lines.
LINE_CHARACTERS = 4_000_000
CSV_ROW_LINES = 1000
TABLE_COLUMNS = 16_384

# Text compresses about tenfold, so a file of any size is read unless it is past both limits.
UNPACKED_RATIO = 200
UNPACKED_BYTES_AT_ANY_RATIO = 128 << 20

# A workbook is held in memory. A full sheet of pairs takes about 30 MB, or 250 MB unpacked.
XLSX_BYTES = 256 << 20
XLSX_UNPACKED_BYTES = 1 << 30
XLSX_ROWS = 1_048_576

# XML nests a dozen deep. One tag, comment or script is held whole, and may have an image inlined.
XML_DEPTH = 200
MARKUP_CHARACTERS = 16_000_000

# A document to annotate is held in memory, and so is a book with its pictures and sound.
DOCUMENT_BYTES = 64 << 20
EPUB_BYTES = 512 << 20
EPUB_UNPACKED_BYTES = 1 << 30

# Of one command.
THREADS = 1024

# A model's manifest.json and a grammar.toml take a few kilobytes.
MANIFEST_BYTES = 4 << 20

# In a grammar: the characters of one range, of which the largest block of ideographs has 43,000; each side
# of an edit rule; each side and context of a rewrite; and a cost in nats, which is kept in single precision.
RANGE_CHARACTERS = 100_000
EDIT_CHARACTERS = 4
REWRITE_CHARACTERS = 64
RULE_COST = 10_000

# Beyond this a picture tells nothing, and Graphviz takes minutes to lay it out.
PICTURE_EDGES = 300

# Of a letter model from another toolkit.
NGRAM_ORDER = 17
