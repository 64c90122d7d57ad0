export interface AppSettings {
  /** An app is reached at `<name>.<domain>`. */
  domain: string
  startSeconds: number
  /** Between two health checks, and for the answer to one. */
  checkSeconds: number
  answerSeconds: number
  /** Between SIGTERM and SIGKILL. */
  stopSeconds: number
  /** The wait before the first retry. Each further one is twice as long. */
  retrySeconds: number
}

export const DEFAULT_APP_SETTINGS: AppSettings = {
  domain: 'localhost',
  startSeconds: 30,
  checkSeconds: 30,
  answerSeconds: 5,
  stopSeconds: 10,
  retrySeconds: 1,
}
