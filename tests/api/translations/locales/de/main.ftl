-product = Anfragen
hello = Hallo, { $name }
replies = { $count ->
    [one] Eine Antwort
   *[other] { $count } Antworten
}
menu = { -product }
