import { expect, test } from 'bun:test'
import { QueryObserver } from '@tanstack/react-query'
import { ONCE_PER_VISIT, queryClient, refreshAfterSignIn } from './client'

test('signing in again leaves a form at the version that it was filled in for', async () => {
  let newest = 1
  const watch = (name, options) =>
    new QueryObserver(queryClient, { queryKey: [name], queryFn: () => newest, ...options })
  const watched = [watch('form', ONCE_PER_VISIT), watch('list', { gcTime: 0 })]
  const stops = watched.map((one) => one.subscribe(() => {}))
  const seen = () => watched.map((one) => one.getCurrentResult().data)
  await Promise.all(watched.map((one) => one.refetch()))

  newest = 2
  await refreshAfterSignIn(false)
  expect(seen()).toEqual([1, 2])
  await refreshAfterSignIn(true)
  expect(seen()).toEqual([2, 2])
  for (const stop of stops) stop()
})
