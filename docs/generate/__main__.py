from deczx_proofs.formats.text import write_atomically

from . import files, left_over

wanted = files()
for path in left_over(wanted):
    path.unlink()
for path, text in wanted.items():
    write_atomically(path, text)
