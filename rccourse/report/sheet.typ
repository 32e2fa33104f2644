// The look of a printed sheet. pdf_sheet.py writes the calls to these functions.

#let dark = rgb("#1f2933")
#let gray = rgb("#5b6570")
#let blue = rgb("#17466b")
#let pass = rgb("#00694d")
#let fail = rgb("#b3132b")
#let fail-tint = rgb("#fdf0f1")
#let amber = rgb("#946200")
#let hair = 0.35pt + rgb("#d3d8dd")
#let quiet(body) = text(size: 7.5pt, fill: gray, body)
#let mark(ok) = box(text(weight: "bold", fill: if ok { pass } else { fail }, if ok { "✓ OK" } else { "✗ Fails" }))

#let title-block(about) = {
  let field(name, value) = stack(spacing: 3.5pt, text(size: 6pt, fill: gray, upper(name)), value)
  let place-in-set = context [#counter(page).display() of #counter(page).final().first()]
  grid(
    columns: (1.45fr, 1fr, 1fr, 0.85fr, 0.7fr), stroke: 0.5pt + dark, inset: 5pt, align: top,
    grid.cell(colspan: 3, field("Title", text(size: 11.5pt, weight: "bold", fill: blue, about.title))),
    field("Job number", about.job),
    field("Sheet", place-in-set),
    field("Calculation", about.subject),
    field("Designed by", about.designed_by),
    field("Checked by", about.checked_by),
    field("Date", about.date),
    field("Code", about.code),
  )
}

// In a sheet long enough to have contents, the foot of a page says which part it is in.
#let running-part = context {
  let parts = query(heading.where(level: 1).before(here()))
  if parts.len() > 0 and query(<contents>).len() > 0 { parts.last().body + h(14pt) }
}

#let sheet(about, body) = {
  set document(title: about.title, author: about.designed_by, keywords: about.seal, date: none)
  set text(
    font: ("Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"),
    size: 8.5pt, fill: dark, ligatures: false, hyphenate: false,
  )
  set par(leading: 0.5em, spacing: 0.6em)
  show math.equation: set text(size: 9.5pt, weight: 450)
  show heading: set text(size: 11pt, fill: blue)
  show heading.where(level: 2): set text(size: 9.5pt)
  // A very long word may break anywhere, and so stays inside its box.
  show regex("\\S{24,}"): word => word.text.clusters().map(box).join()
  let (paper, width) = if about.paper == "a4" { ("a4", 210mm) } else { ("us-letter", 8.5in) }
  let (left, right) = (19mm, 15mm)
  context {
    let header = title-block(about)
    let height = measure(header, width: width - left - right).height
    set page(
      paper: paper, margin: (left: left, right: right, top: 13mm + height + 10pt, bottom: 18mm),
      header: header, header-ascent: 10pt,
      footer: quiet(about.disclaimer + h(1fr) + running-part + about.program),
    )
    if about.description != "" { block(below: 10pt, about.description) }
    body
  }
}

// Maths. A side is a list of terms. It is kept whole if it fits on a line, and otherwise wraps
// between terms. A single term that is too long for a line is shrunk.
#let tall(maths) = {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  box($display(maths)$)
}
#let shrunk(term, room) = {
  let share = 0.98 * room / measure(tall(term)).width
  show math.equation: set text(size: 9.5pt * calc.min(share, 1))
  tall(term)
}
#let fitted(terms, room) = {
  let whole = terms.map(tall).join()
  if measure(whole).width <= room { box(whole) } else { terms.map(term => shrunk(term, room)).join() }
}
#let worked(name, ..sides) = layout(space => {
  let indent = calc.min(measure(name).width + 2.6pt, 40pt)
  let sides = sides.pos()
  if sides.len() > 1 { sides.last() = sides.last().map(math.bold) }
  let pieces = sides.map(terms => fitted(terms, space.width - indent))
  par(hanging-indent: indent, leading: 5pt, (tall(name), ..pieces).join(" "))
})
#let compared(left, right) = layout(space => {
  par(leading: 5pt, fitted(left, space.width) + h(6pt, weak: true) + fitted(right, space.width))
})

#let row(label, body, clause, fill: none) = block(
  breakable: false, spacing: 0pt, stroke: (bottom: hair), inset: (y: 3.6pt), fill: fill,
  grid(
    columns: (20%, 1fr, 44pt), column-gutter: 6pt, align: (left + horizon, left + horizon, right + horizon),
    label, body, quiet(clause),
  ),
)

#let check(label, comparison, clause, ok, remedy) = row(
  strong(label),
  {
    grid(columns: (1fr, auto), column-gutter: 6pt, align: horizon, comparison, mark(ok))
    if remedy != none { block(above: 5pt, text(fill: fail, remedy)) }
  },
  clause,
  fill: if ok { rgb("#f0f8f4") } else { fail-tint },
)

#let ruled(..arguments) = table(
  stroke: (_, y) => (bottom: if y == 0 { 0.5pt + dark } else { hair }), ..arguments,
)

#let check-list(names-parts, ..rows) = {
  let shown(cells) = if names-parts { cells } else { cells.slice(1) }
  ruled(
    columns: shown((20%, 24%, 1fr, auto, auto)), inset: (x: 3pt, y: 3.2pt), align: horizon,
    table.header(..shown(("Part", "Check", "Comparison", "Clause", "Result")).map(strong)),
    ..rows.pos().map(((part, label, comparison, clause, ok)) => shown((
      text(fill: blue, part), label, comparison, quiet(clause), mark(ok),
    )).map(table.cell.with(breakable: false, fill: if not ok { fail-tint }))).flatten(),
  )
}

#let data(sides, head, ..rows) = block(above: 7pt, below: 7pt, breakable: rows.pos().len() > 12, {
  set text(size: if head.len() > 9 { 7pt } else { 8.5pt })
  ruled(
    columns: head.len(), inset: (x: 5pt, y: 3.2pt), align: sides.map(side => side + horizon),
    table.header(..head.map(strong)), ..rows.pos().flatten(),
  )
})

#let inputs(..cells) = block(spacing: 0pt, stroke: (bottom: hair), inset: (y: 5pt), width: 100%, grid(
  columns: (1fr,) * 5, column-gutter: 6pt, row-gutter: 7pt,
  ..cells.pos().map(((value, label, clause)) => grid.cell(breakable: false, stack(
    spacing: 4.5pt, value, quiet(label + if clause != "" { " (" + clause + ")" }),
  ))),
))

#let in-a-line(items) = par(leading: 6pt, items.map(box).join(h(10pt, weak: true) + " "))
#let carried(..values) = {
  show math.equation: set text(size: 8.5pt, fill: gray)
  block(
    spacing: 0pt, stroke: (bottom: hair), inset: (y: 4.5pt), width: 100%, sticky: true,
    in-a-line((quiet("From above:"), ..values.pos())),
  )
}
#let titled(title, width, body, below: none) = block(
  spacing: 0pt, stroke: (bottom: hair), inset: (y: 4.5pt), {
    block(
      breakable: false, sticky: below != none, spacing: 0pt,
      grid(columns: (width, 1fr), column-gutter: 6pt, title, body),
    )
    if below != none { block(above: 4pt, inset: (left: 12pt), below) }
  },
)
#let typed-inputs(title, ..rows) = titled(strong(title), 11%, in-a-line(
  rows.pos().map(((name, value)) => text(fill: gray, name) + h(4pt) + value),
))
#let finding(title, conclusion, numbers, details) = titled(
  text(weight: "bold", fill: blue, title), 26%, below: details, {
    show math.equation: set text(size: 9pt)
    if conclusion != none { par(conclusion) }
    if numbers != () { in-a-line(numbers) }
  },
)

#let note(body, warning) = block(spacing: 0pt, inset: (y: 4.5pt), {
  if warning { text(weight: "bold", fill: amber, "Warning. ") }
  body
})
#let subheading(body) = block(above: 9pt, below: 2pt, sticky: true, text(weight: "bold", fill: blue, body))
#let inset(title, body) = {
  if title != none { block(above: 9pt, below: 2.5pt, sticky: true, strong(title)) }
  block(above: 0pt, below: 5pt, stroke: (left: 1.2pt + rgb("#c5d3df")), inset: (left: 6pt), body)
}

#let opening(number, title, conclusion) = {
  let section = "." in number
  place.flush()
  block(
    above: 14pt, below: 2pt, sticky: true, width: 100%, inset: (bottom: 4pt),
    stroke: (bottom: if section { 0.4pt } else { 1pt } + blue),
    [#heading(level: if section { 2 } else { 1 }, if number != "" { number + "  " } + title)#label("part-" + number)],
  )
  if conclusion != none { block(spacing: 0pt, inset: (y: 4.5pt), sticky: true, emph(conclusion)) }
}

#let chapter(number, title, conclusion, opens-page, body) = {
  if opens-page { pagebreak(weak: true) }
  if title != none { opening(number, title, conclusion) }
  body
}

#let contents(..rows) = [#metadata(none) <contents>] + block(above: 6pt, for (number, title) in rows.pos() {
  let (target, section) = (label("part-" + number), "." in number)
  set text(weight: if section { "regular" } else { "bold" })
  block(spacing: 4.5pt, link(target, {
    h(if section { 16pt } else { 0pt }) + box(width: if section { 24pt } else { 16pt }, number) + title
    box(width: 1fr, inset: (x: 3pt), quiet(repeat(" ."))) + context str(counter(page).at(target).first())
  }))
})

#let drawing(svg, width, height, alt, caption) = {
  let scale = calc.min(if caption == none { 0.58pt } else { 0.52pt }, 495pt / width, 420pt / height)
  let picture = image(bytes(svg), format: "svg", width: width * scale, alt: alt)
  if caption == none { return align(center, pad(y: 5pt, picture)) }
  place(bottom, float: true, clearance: 10pt, block(
    width: 100%, stroke: hair, inset: 5pt, align(center, picture + quiet(caption)),
  ))
}

#let verdict(ok, tally, conclusion, numbers, concerns, caveat) = {
  let color = if tally == "" { gray } else if ok { pass } else { fail }
  block(width: 100%, stroke: (left: 2.5pt + color), fill: rgb("#f5f7f9"), inset: (x: 9pt, y: 7pt), {
    set par(spacing: 8pt, leading: 6pt)
    par(text(size: 10.5pt, weight: "bold", fill: blue, "Result") + h(1fr) + text(size: 9.5pt, weight: "bold", fill: color, tally))
    if conclusion != none { par(text(size: 9.5pt, conclusion)) }
    if numbers.len() > 0 { in-a-line(numbers) }
    if concerns != none { block(above: 8pt, concerns) }
  })
  if caveat != "" { block(above: 6pt, emph(caveat)) }
}
