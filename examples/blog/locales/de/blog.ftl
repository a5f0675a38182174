empty = Hier wurde noch nichts veröffentlicht.
pages = Seiten
newer = ← Neuere
older = Ältere →
comments = Kommentare
