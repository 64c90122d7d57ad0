export type Tone = 'neutral' | 'accent' | 'good' | 'warn' | 'bad'

export const TONE_TEXT: Record<Tone, string> = {
  neutral: 'text-muted',
  accent: 'text-accent',
  good: 'text-good',
  warn: 'text-warn',
  bad: 'text-bad',
}

export const TONE_FILL: Record<Tone, string> = {
  neutral: 'bg-sunken',
  accent: 'bg-accent/10',
  good: 'bg-good/10',
  warn: 'bg-warn/10',
  bad: 'bg-bad/10',
}
