import { define, Styles } from '@because/forge'
import type { PageProps } from '@because/hype'

const Form = define('Form', { base: 'form', display: 'flex', flexWrap: 'wrap', gap: 8 })

export default function Home({ req }: PageProps) {
  return (
    <main>
      <Styles />
      <h1>Hello, {req.query('name') || 'world'}</h1>
      <p>
        This page of my-package is <code>src/pages/index.tsx</code>.
      </p>
      <Form>
        <input name="name" aria-label="Your name" placeholder="Your name" />
        <button type="submit">Greet</button>
      </Form>
    </main>
  )
}
