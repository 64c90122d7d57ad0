import { ScrollText } from 'lucide-react'
import { type ChangeEvent, type ReactNode, useState } from 'react'
import type { AuditList } from '../../api/schemas/accounts'
import { Badge } from '../ui/Badge'
import { Panel } from '../ui/Panel'
import { Select } from '../ui/Select'
import { Empty, Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { useTeamList } from './api'
import type { Typed } from './forms'
import { Table, TeamPage } from './frames'

const TONES = { done: 'neutral', refused: 'warn', failed: 'bad' } as const

const detailText = (details: Record<string, unknown> | null): string =>
  Object.entries(details ?? {})
    .map(([name, value]) => `${name}: ${value}`)
    .join(' · ')

export function AuditPage(): ReactNode {
  const [filter, setFilter] = useState<Typed>({})
  const { list, paging } = useTeamList<AuditList>('/audit', filter)
  const onChange = ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement>): void =>
    setFilter({ ...filter, [target.name]: target.value || undefined })
  const field = { onChange, autoCapitalize: 'none', className: 'control w-40' }
  return (
    <TeamPage title="Audit log">
      <Panel
        title="Entries"
        aside={
          <>
            <input name="actor" aria-label="User" placeholder="User" {...field} />
            <input
              name="action"
              aria-label="Action starts with"
              placeholder="Action starts with"
              {...field}
            />
            <Select name="outcome" aria-label="Outcome" onChange={onChange}>
              <option value="">Any outcome</option>
              {Object.keys(TONES).map((outcome) => (
                <option key={outcome}>{outcome}</option>
              ))}
            </Select>
          </>
        }
      >
        <Loaded query={list}>
          {({ entries, total }) =>
            total === 0 ? (
              <Empty icon={ScrollText} title="No entry matches" />
            ) : (
              <Table
                headings={['When', 'Who', 'Action', 'Outcome', 'On', 'From']}
                paging={paging}
                noun="entries"
              >
                {entries.map(({ id, created_at, actor, action, outcome, target, details, address }) => (
                  <tr key={id} className="align-top">
                    <td>
                      <Timestamp at={created_at} brief />
                    </td>
                    <td className="font-medium">
                      {actor ?? <span className="font-normal text-muted">A stranger</span>}
                    </td>
                    <td className="min-w-40 whitespace-normal">
                      <code className="text-xs">{action}</code>
                    </td>
                    <td>
                      <Badge tone={TONES[outcome]}>{outcome}</Badge>
                    </td>
                    <td className="min-w-56 whitespace-normal">
                      {target}
                      <div className="text-xs text-muted">{detailText(details)}</div>
                    </td>
                    <td className="text-muted">{address}</td>
                  </tr>
                ))}
              </Table>
            )
          }
        </Loaded>
      </Panel>
    </TeamPage>
  )
}
