export const WORKFLOW = `workflow: bolts
inputs:
  sizes: { type: "list[Length]", unit: mm, default: [10, 0.5 in] }
  go: Boolean
nodes:
  bolt: &bolt
    function: kit@1.0.0/fuzzed
    for_each: [d]
    retries: 2
    with:
      d: inputs.sizes
    constants: { grade: "8.8" }
  again: *bolt
  gate:
    kind: if
    with: { condition: inputs.go, value: bolt.stress }
positions:
  bolt: [0, 10]
`

export const SHEET_PARTS = {
  'xl/_rels/workbook.xml.rels':
    '<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/><Relationship Id="b" Type="x/sharedStrings" Target="t.xml"/><Relationship Id="c" Type="x/styles" Target="y.xml"/></Relationships>',
  'xl/workbook.xml':
    '<workbook xmlns:r="r"><workbookPr date1904="1"/><sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>',
  'xl/t.xml': '<sst><si><t>d</t></si><si><r><t>a_x000D_&amp;</t></r></si></sst>',
  'xl/y.xml':
    '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]0.0&quot;mm&quot;"/></numFmts><cellXfs><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  'xl/s.xml':
    '<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c></row><row r="2"><c r="A2" s="0"><f>1+1</f><v>2.5</v></c><c r="B2" s="1"><v>45000</v></c></row></sheetData></worksheet>',
}

/** Stored, with any name at all: a zip library would refuse or mend the names that are wanted here. */
export function zipOf(files: [name: string, content: string][]): Buffer {
  const entries: Buffer[] = []
  const directory: Buffer[] = []
  let offset = 0
  for (const [name, content] of files.map((file) => file.map((text) => Buffer.from(text)))) {
    const sizes = [u32(Bun.hash.crc32(content)), u32(content.length), u32(content.length), u32(name.length)]
    // Version 2.0, names in UTF-8, no compression, and 1 January 1980.
    const shared = [Buffer.from('14000008000000002100', 'hex'), ...sizes]
    const entry = Buffer.concat([u32(0x04034b50), ...shared, name, content])
    entries.push(entry)
    directory.push(u32(0x02014b50), Buffer.of(20, 0), ...shared, Buffer.alloc(10), u32(offset), name)
    offset += entry.length
  }
  const listed = Buffer.concat(directory)
  const end = [0x06054b50, 0, files.length * 0x10001, listed.length, offset].map(u32)
  return Buffer.concat([...entries, listed, ...end, Buffer.alloc(2)])
}

function u32(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeUInt32LE(value)
  return bytes
}
