import { type Child, useSyncExternalStore } from 'hono/jsx'

function subscribe(onChange: () => void): () => void {
  addEventListener('popstate', onChange)
  return () => removeEventListener('popstate', onChange)
}

export function usePath(): string {
  return useSyncExternalStore(subscribe, () => location.pathname)
}

export function Link({ to, children }: { to: string; children: Child }) {
  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return
    event.preventDefault()
    history.pushState(null, '', to)
    dispatchEvent(new PopStateEvent('popstate'))
  }
  return (
    <a href={to} onClick={follow}>
      {children}
    </a>
  )
}
