import type { LayoutProps } from '@because/hype'
import { ToolScript } from '@because/toes/tools'

export default function Layout({ children, title }: LayoutProps) {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="stylesheet" href="/styles.css" />
      </head>
      <body>
        <ToolScript />
        {children}
      </body>
    </html>
  )
}
