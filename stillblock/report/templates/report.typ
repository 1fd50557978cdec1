#let report = json("report.json")
#let (ink, grey, faint) = (rgb("#1c2329"), rgb("#56606a"), rgb("#d5dade"))
#let (blue, red, amber) = (rgb("#0072b2"), rgb("#d55e00"), rgb("#e69f00"))
#let small(body) = text(size: 6.5pt, fill: grey, body)

#set document(title: report.title)
#set text(font: report.font, size: 8.5pt, fill: ink, hyphenate: false, ligatures: false)
#set par(spacing: 0.9em)
#set heading(numbering: "1")
#show heading: set text(size: 11pt)
#show heading: set block(above: 1.6em, below: 0.8em)
// A word that is longer than any column may break anywhere.
#let broken(word) = word.text.clusters().map(box).join()
#show regex("[^\\s]{30,}"): broken
#let fitted(words) = layout(room => {
  let fit(word) = if measure(word).width > room.width { broken([#word]) } else { word }
  [#words.split(" ").map(fit).join(" ")#box(height: 0.75em)]
})

#let control = if report.control.len() > 0 {
  set text(size: 7pt)
  table(
    columns: (3.2fr, 2fr, 1.1fr, 1.4fr, 1.8fr, 1.8fr, 1.8fr),
    stroke: 0.4pt + grey,
    inset: 3pt,
    align: top,
    ..report.control.pairs().map(((name, value)) => stack(spacing: 3pt, small(name), fitted(value))),
  )
}
#let footer = context small[
  Stillblock #report.version
  #if report.digest != "" [#h(1em) Input SHA-256 #report.digest]
  #h(1fr) Page #counter(page).display() of #counter(page).final().first()
]
#let callout(colour, body) = block(
  width: 100%, inset: 7pt, fill: colour.lighten(88%), stroke: (left: 3pt + colour), body,
)

#let show-table(part) = {
  if part.title != "" { block(sticky: true, above: 1.4em, below: 0.5em, strong(part.title)) }
  set text(size: report.table_type * 1pt)
  let headed = int(part.headings.len() > 0)
  let fails(y) = y >= headed and part.rows.at(y - headed).any(cell => cell in ("FAILS", "ERROR"))
  block(breakable: part.rows.len() > 12, sticky: part.caption != "", below: 0.8em, table(
    columns: part.widths.map(each => each * 1fr),
    inset: (left: 0pt, right: 6pt, y: 2.6pt),
    stroke: (x, y) => (bottom: 0.4pt + if y < headed { grey } else { faint }),
    fill: (x, y) => if fails(y) { red.lighten(85%) },
    ..if headed == 1 { (table.header(..part.headings.map(each => text(fill: grey, each))),) },
    ..part.rows.flatten().map(table.cell.with(breakable: false)),
  ))
  if part.caption != "" { block(above: 0pt, below: 1.4em, text(fill: grey, part.caption)) }
}

#let show-part(part, alert) = if part.kind == "table" {
  show-table(part)
} else if part.kind == "words" {
  block(sticky: part.text.len() < 400 and not part.last, part.text)
} else if part.kind == "points" {
  if alert { callout(amber, list(..part.text)) } else { list(..part.text) }
} else {
  block(breakable: false, width: 100%, align(center, if part.caption == "" {
    image(part.file, width: 100%)
  } else [
    #image(part.file, width: 100%, height: 72mm, fit: "contain")
    #small(part.caption)
  ]))
}

#context {
  let top = 16mm + measure([#control], width: 176mm).height
  set page(
    paper: report.paper,
    margin: (x: 17mm, top: top, bottom: 18mm),
    header: control,
    header-ascent: 5mm,
    footer: footer,
  )
  block(below: 1.2em, text(size: 17pt, weight: "bold", report.title))
  let colour = if report.passes == none { grey } else if report.passes { blue } else { red }
  callout(colour, text(size: 11pt, weight: "bold", report.headline))
  [A qualified engineer must review this before anything is built.]
  table(
    columns: (1fr, 2fr, 2.5fr, 1.2fr),
    stroke: 0.4pt + grey,
    inset: (x: 5pt, y: 9pt),
    ..("", "Name", "Signature", "Date").map(table.cell.with(inset: 5pt)),
    ..("Prepared by", "Checked by", "Approved by")
      .map(role => (role, report.control.at(role, default: ""), "", ""))
      .flatten(),
  )
  outline(title: "Contents")
  pagebreak()
  for section in report.sections {
    heading(section.title)
    for (n, part) in section.parts.enumerate(start: 1) {
      show-part(part + (last: n == section.parts.len()), section.alert)
    }
  }
  if report.drawing {
    // The sheet keeps its true size, so that its scale holds. Its title block names the document.
    page(width: auto, height: auto, margin: 0pt, header: none, footer: none, {
      place(hide(heading("The drawing")))
      image("drawing.svg")
      place(bottom + right, dx: -10mm, dy: -4mm, box(width: 176mm, footer))
    })
  }
}
