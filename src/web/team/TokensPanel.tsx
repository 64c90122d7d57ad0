import type { ReactNode } from 'react'
import type { NewToken, TokenList, TokenView } from '../../api/schemas/accounts'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { Badge } from '../ui/Badge'
import { Button } from '../ui/Button'
import { ConfirmDialog } from '../ui/ConfirmDialog'
import { Panel } from '../ui/Panel'
import { Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { useTeamChange, useTeamList } from './api'
import { Field, Form, type Typed } from './forms'
import { ShownOnce, Table } from './frames'

export function TokensPanel(): ReactNode {
  const { list, paging } = useTeamList<TokenList>('/tokens')
  const create = useTeamChange(({ label, days }: Typed) =>
    api.post<NewToken>('/tokens', { body: { label, days: Number(days) } }),
  )
  const made = create.data
  return (
    <Panel title="API tokens">
      <p className="px-4 pt-3 text-muted">
        A token lets the command line or a script act as you. Put it in <code>TOOLCRIB_TOKEN</code>, and{' '}
        <code>{location.origin}</code> in <code>TOOLCRIB_URL</code>.
      </p>
      <Form action={create} submitLabel="Create token" inRow>
        <Field label="What it is for" name="label" maxLength={100} placeholder="My laptop" />
        <Field
          label="Days until it expires"
          name="days"
          type="number"
          min={1}
          defaultValue={90}
          className="sm:max-w-44"
        />
      </Form>
      {made && (
        <ShownOnce name="the token" secret={made.token}>
          Copy the token now. It is not shown again.
        </ShownOnce>
      )}
      <Loaded query={list}>
        {({ tokens, total }) =>
          total > 0 && (
            <Table headings={['Token', 'Made', 'Expires', 'Last used', '']} paging={paging} noun="tokens">
              {tokens.map((token) => (
                <TokenRow
                  key={token.id}
                  token={token}
                  onRevoked={() => token.id === made?.id && create.reset()}
                />
              ))}
            </Table>
          )
        }
      </Loaded>
    </Panel>
  )
}

function TokenRow({
  token: { id, label, created_at, expires_at, last_used_at },
  onRevoked,
}: {
  token: TokenView
  onRevoked(): void
}): ReactNode {
  const revoke = useTeamChange(() => api.json('DELETE', apiPath`/tokens/${id}`).then(onRevoked))
  return (
    <tr>
      <td className="max-w-64 truncate font-medium">{label || 'Unnamed'}</td>
      <td>
        <Timestamp at={created_at} />
      </td>
      <td>
        {Date.parse(expires_at) > Date.now() ? (
          <Timestamp at={expires_at} />
        ) : (
          <Badge tone="warn">Expired</Badge>
        )}
      </td>
      <td>{last_used_at ? <Timestamp at={last_used_at} /> : 'Never'}</td>
      <td className="text-right">
        <ConfirmDialog
          trigger={<Button small>Revoke</Button>}
          title="Revoke this token?"
          confirmLabel="Revoke"
          action={revoke}
        >
          Whatever uses it is refused from now on.
        </ConfirmDialog>
      </td>
    </tr>
  )
}
