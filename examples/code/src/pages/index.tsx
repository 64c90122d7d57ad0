import type { PageProps } from '@because/hype'
import { type Content, folderOf, read } from '$files'
import { Message, Row, Source, Trail } from '$parts'

export default function Code({ req }: PageProps) {
  const { app, version = 'current', file = '' } = req.query()
  if (!app) return <Message>Open this tool from an app's page in the dashboard.</Message>
  const root = folderOf(app, version)
  if (!root) {
    return (
      <Message>
        No files of “{app}” are on disk{version !== 'current' && ` for the version “${version}”`}.
      </Message>
    )
  }

  const names = file.split('/').filter(Boolean)
  const linkTo = (path: string[]): string =>
    `/?${new URLSearchParams({ app, version, file: path.join('/') })}`
  return (
    <main>
      <Trail>
        <a href={linkTo([])}>{version === 'current' ? app : `${app} (${version})`}</a>
        {names.map((name, index) => (
          <>
            {' / '}
            <a href={linkTo(names.slice(0, index + 1))}>{name}</a>
          </>
        ))}
      </Trail>
      <View content={read(root, names)} linkTo={(name) => linkTo([...names, name])} />
    </main>
  )
}

function View({ content, linkTo }: { content: Content | null; linkTo: (name: string) => string }) {
  if (!content) return <Message>There is no such file, or it is not one that is shown.</Message>
  if ('reason' in content) return <Message>{content.reason}</Message>
  if ('text' in content) return <Source text={content.text} />
  if (content.entries.length === 0) return <Message>This folder is empty.</Message>
  return (
    <>
      {content.entries.map(({ name, isFolder, size }) => (
        <Row href={linkTo(name)} folder={isFolder}>
          <span>{isFolder ? `${name}/` : name}</span>
          {!isFolder && <small>{size < 1000 ? `${size} B` : `${(size / 1000).toFixed(1)} kB`}</small>}
        </Row>
      ))}
    </>
  )
}
