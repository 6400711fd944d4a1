"""Every limit on input, each set well above what real files hold."""

# The longest item that is decoded, and the most answers that one item can be asked for.
ITEM_CHARACTERS = 256
ANSWERS = 1000

# A line may hold a whole document, and a quoted CSV cell may run over many lines.
LINE_CHARACTERS = 4_000_000
CSV_ROW_LINES = 1000

# Text compresses about tenfold. A gzip file is refused only once it is past both limits.
GZIP_RATIO = 200
GZIP_BYTES_AT_ANY_RATIO = 128 << 20

# A workbook is held in memory. A full sheet of pairs takes about 30 MB, or 250 MB unpacked.
XLSX_BYTES = 256 << 20
XLSX_UNPACKED_BYTES = 1 << 30
XLSX_ROWS = 1_048_576

# XML nests a dozen deep. One tag, comment or script is held whole, and may have an image inlined.
XML_DEPTH = 200
MARKUP_CHARACTERS = 16_000_000
