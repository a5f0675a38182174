empty = Nothing has been published here yet.
pages = Pages
newer = ← Newer
older = Older →
comments = Comments
