hello = Hello, { $name }
replies = { $count ->
    [one] One reply
   *[other] { $count } replies
}
only-english = Tea & <jam>
menu = Tickets
