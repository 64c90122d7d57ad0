/** The end of what a process printed. It is cut only between lines: half a secret could not be masked. */
export class LogTail {
  private kept = ''
  private inDroppedLine = false

  constructor(private readonly characters = 64 * 1024) {}

  add(chunk: string): void {
    this.kept += chunk
    if (this.inDroppedLine) this.dropLineAt(0)
    // Trimmed in large steps, so that the cost stays linear.
    if (this.kept.length > 2 * this.characters) this.dropLineAt(this.kept.length - this.characters)
  }

  get text(): string {
    if (this.kept.length > this.characters) this.dropLineAt(this.kept.length - this.characters)
    return this.kept
  }

  lastLines(count: number): string {
    return this.text.trimEnd().split('\n').slice(-count).join('\n')
  }

  private dropLineAt(index: number): void {
    const end = this.kept.indexOf('\n', index)
    this.inDroppedLine = end < 0
    this.kept = end < 0 ? '' : this.kept.slice(end + 1)
  }
}
