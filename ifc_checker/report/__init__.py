"""The result of a check, and one writer for each format.

Each of these imports only those before it.

1. `findings` and `content`: what a report holds, as plain data.
2. `digest`, `wording` and `drawing`: the counts, phrases and outlines that the formats share, so that they agree.
3. The writers: `terminal`, `document` (JSON), `xml_file`, `html` and `bcf`.
4. `formats`: picks the writer for a file's extension, and loads it only then.
5. `report`: the public `Report`, which is the content with a `write` method.
"""
