import { Link, Outlet, useMatches } from '@tanstack/react-router'
import { Menu, X } from 'lucide-react'
import { type ReactNode, useRef, useState } from 'react'
import { flushSync } from 'react-dom'
import logo from '../logo.svg'
import { IconButton } from '../ui/Button'
import { classes } from '../ui/classes'
import { isTyping, useShortcut } from '../ui/use-shortcut'
import { Sidebar } from './Sidebar'

/** The frame of every page. */
export function Shell(): ReactNode {
  const fillsWindow = useMatches({
    select: (matches) => matches.some(({ staticData }) => staticData.fillsWindow),
  })
  if (!fillsWindow) return <WithSidebar />
  return (
    <main>
      <Outlet />
    </main>
  )
}

/** On a phone the sidebar is a menu that takes the page's place. */
function WithSidebar(): ReactNode {
  const [menuOpen, setMenuOpen] = useState(false)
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
