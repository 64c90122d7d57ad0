import { Link, Outlet, useMatches, useRouter } from '@tanstack/react-router'
import { Menu, X } from 'lucide-react'
import { lazy, type ReactNode, Suspense, useEffect, useRef, useState } from 'react'
import { flushSync } from 'react-dom'
import { useSession } from '../api/session'
import logo from '../logo.svg'
import { IconButton } from '../ui/Button'
import { classes } from '../ui/classes'
import { focusPage, isFocusLost } from '../ui/focus'
import { Kbd } from '../ui/Kbd'
import { isTyping, useShortcut } from '../ui/use-shortcut'
import { Sidebar } from './Sidebar'
// Not loaded on demand: what is typed right after the shortcut would land in the form behind it.
import { Switcher } from './Switcher'

const SignInDialog = lazy(async () => ({ default: (await import('../team/SignInDialog')).SignInDialog }))

const SWITCH_KEYS = /Mac|iP/.test(navigator.platform) ? '⌘K' : 'Ctrl K'

/** The frame of every page. */
export function Shell(): ReactNode {
  const fillsWindow = useMatches({
    select: (matches) => matches.some(({ staticData }) => staticData.fillsWindow),
  })
  const session = useSession()
  const [menuOpen, setMenuOpen] = useState(false)
  const [switching, setSwitching] = useState(false)
  useShortcut(
    (event) =>
      event.key?.toLowerCase() === 'k' &&
      (event.ctrlKey || event.metaKey) &&
      !event.shiftKey &&
      !event.altKey,
    () => setSwitching(!switching),
  )

  useFocusOnArrival()

  function arrive(): void {
    flushSync(() => setMenuOpen(false))
    focusPage()
  }

  return (
    <>
      {fillsWindow ? (
        <main tabIndex={-1} className="outline-none">
          <Outlet />
        </main>
      ) : (
        <WithSidebar menuOpen={menuOpen} setMenuOpen={setMenuOpen} onSwitch={() => setSwitching(true)} />
      )}
      {switching && <Switcher onClose={() => setSwitching(false)} onNavigate={arrive} />}
      <Suspense>{session?.asking && <SignInDialog session={session} />}</Suspense>
    </>
  )
}

/** After a link, the focus moves to the new page. A field that has it, by the page's wish or the user's, keeps it. */
function useFocusOnArrival(): void {
  const router = useRouter()
  useEffect(
    () =>
      router.subscribe('onRendered', ({ fromLocation, pathChanged }) => {
        if (fromLocation && pathChanged && (isFocusLost() || document.activeElement?.matches('a')))
          focusPage()
      }),
    [router],
  )
}

interface WithSidebarProps {
  menuOpen: boolean
  setMenuOpen: (open: boolean) => void
  onSwitch: () => void
}

/** On a phone the sidebar is a menu that takes the page's place. */
function WithSidebar({ menuOpen, setMenuOpen, onSwitch }: WithSidebarProps): ReactNode {
  const search = useRef<HTMLInputElement>(null)
  const main = useRef<HTMLElement>(null)
  const closeMenu = (): void => setMenuOpen(false)

  useShortcut(
    (event) => event.key === '/' && !event.ctrlKey && !event.metaKey && !isTyping(event),
    () => {
      if (!search.current?.offsetParent) flushSync(() => setMenuOpen(true))
      search.current?.focus()
    },
  )

  return (
    <div className="md:flex">
      <button
        type="button"
        onClick={() => main.current?.focus()}
        className="fixed top-2 left-2 z-40 rounded-md bg-surface px-3 py-2 not-focus:sr-only"
      >
        Skip to the page
      </button>
      <div
        className={classes(
          'sticky top-0 z-20 flex shrink-0 flex-col bg-surface md:h-dvh md:w-64 md:border-r',
          menuOpen && 'h-dvh',
        )}
      >
        <header className="flex h-13 shrink-0 items-center justify-between px-4 max-md:border-b">
          <Link
            to="/"
            onClick={closeMenu}
            className="flex items-center gap-2 text-base font-semibold tracking-tight"
          >
            <img src={logo} alt="" className="size-5" />
            Toolcrib
          </Link>
          <button
            type="button"
            aria-label={`Go to a tool or page, ${SWITCH_KEYS}`}
            title="Go to a tool or page"
            aria-haspopup="dialog"
            aria-keyshortcuts="Control+K Meta+K"
            onClick={onSwitch}
            className="rounded max-md:hidden"
          >
            <Kbd>{SWITCH_KEYS}</Kbd>
          </button>
          <IconButton
            icon={menuOpen ? X : Menu}
            label="Menu"
            aria-expanded={menuOpen}
            onClick={() => setMenuOpen(!menuOpen)}
            className="size-9 md:hidden"
          />
        </header>
        <div className={classes('flex min-h-0 flex-1 flex-col', !menuOpen && 'max-md:hidden')}>
          <Sidebar searchRef={search} onNavigate={closeMenu} />
        </div>
      </div>
      <main
        ref={main}
        tabIndex={-1}
        className={classes('min-w-0 flex-1 outline-none', menuOpen && 'max-md:hidden')}
      >
        <Outlet />
      </main>
    </div>
  )
}
