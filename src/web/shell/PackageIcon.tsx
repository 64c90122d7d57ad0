import {
  Activity,
  Bolt,
  Box,
  Calculator,
  Calendar,
  ChartBar,
  ChartLine,
  ChartPie,
  Clock,
  Code,
  Cog,
  Database,
  Droplet,
  FileText,
  Flame,
  FlaskConical,
  Gauge,
  Globe,
  Image,
  type LucideIcon,
  MapIcon,
  MessageSquare,
  Music,
  Package,
  Ruler,
  Scale,
  Search,
  Sigma,
  Table,
  Thermometer,
  TrendingUp,
  Wrench,
  Zap,
} from 'lucide-react'
import type { ReactNode } from 'react'

// A few, as the whole set would double the first load.
const NAMED = new Map<string, LucideIcon>(
  Object.entries({
    activity: Activity,
    barchart: ChartBar,
    bolt: Bolt,
    box: Box,
    calculator: Calculator,
    calendar: Calendar,
    chart: ChartLine,
    chartbar: ChartBar,
    chartline: ChartLine,
    chartpie: ChartPie,
    chat: MessageSquare,
    clock: Clock,
    code: Code,
    cog: Cog,
    database: Database,
    droplet: Droplet,
    file: FileText,
    filetext: FileText,
    flame: Flame,
    flask: FlaskConical,
    gauge: Gauge,
    globe: Globe,
    image: Image,
    linechart: ChartLine,
    map: MapIcon,
    messagesquare: MessageSquare,
    music: Music,
    piechart: ChartPie,
    ruler: Ruler,
    scale: Scale,
    search: Search,
    settings: Cog,
    sigma: Sigma,
    table: Table,
    thermometer: Thermometer,
    trendingup: TrendingUp,
    wrench: Wrench,
    zap: Zap,
  }),
)

/** One emoji, flag or symbol. */
const GLYPH = /^(?:\p{RGI_Emoji}|[^\p{ASCII}\s]\uFE0F?)$/v

/** A package's emoji, or the icon that it names. An unknown name gives the plain one. */
export function PackageIcon({ icon, size = 15 }: { icon: string | null; size?: number }): ReactNode {
  const text = icon?.trim() ?? ''
  const Icon = NAMED.get(text.toLowerCase().replace(/[^a-z]/g, '')) ?? Package
  return (
    <span
      aria-hidden
      style={{ width: size, fontSize: size - 1 }}
      className="flex shrink-0 justify-center leading-none"
    >
      {GLYPH.test(text) ? text : <Icon size={size} className="text-muted" />}
    </span>
  )
}
