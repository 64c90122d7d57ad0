/** Names a database in a message. It leaves out the user, the password and the options, which may hold one. */
export function addressOf(url: string): string {
  const { host, pathname, searchParams } = new URL(url)
  return `${searchParams.get('host') ?? host}${pathname}`
}
