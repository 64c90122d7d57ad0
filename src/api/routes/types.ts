import { z } from 'zod'
import { Refusal } from '../../model/refusal'
import { TYPE_CATALOG, TYPE_CATEGORIES } from '../../model/types/catalog'
import { canConnect } from '../../model/types/connect'
import { parseType } from '../../model/types/parse-type'
import { route } from '../route'
import { values } from '../schemas/common'

const expression = z.union([z.string(), values]).describe('A type expression, or a struct as an object.')
const text = z.string().nullable()

export const typeRoutes = [
  route({
    method: 'get',
    path: '/types/catalog',
    summary: 'The named types',
    reply: z.object({
      types: z.array(
        z.object({
          name: z.string(),
          kind: z.string(),
          parent: text,
          category: z.string(),
          unit: text,
          description: z.string(),
        }),
      ),
      categories: z.array(z.string()),
    }),
    handle: () => ({ types: [...TYPE_CATALOG], categories: [...TYPE_CATEGORIES] }),
  }),
  route({
    method: 'post',
    path: '/types/check-connection',
    summary: 'Whether an output of one type may feed an input of another',
    body: z.object({ source: expression, target: expression }),
    reply: z.object({
      compatibility: z.enum(['ALLOWED', 'REFUSED']),
      reason: z.string(),
      source: expression,
      target: expression,
    }),
    handle({ engine, body }) {
      const source = parseType(body.source, engine.settings.limits)
      const target = parseType(body.target, engine.settings.limits)
      if (!source.ok || !target.ok) {
        const problems = Object.entries({ source, target }).flatMap(([path, parsed]) =>
          parsed.ok ? [] : parsed.problems.map(({ message }) => ({ path, message })),
        )
        throw Refusal.ofProblems(problems)
      }
      const { allowed, reason } = canConnect(source.value, target.value)
      return { compatibility: allowed ? ('ALLOWED' as const) : ('REFUSED' as const), reason, ...body }
    },
  }),
]
