// `npm run promise`: before a release, takes what this version offers and stores as promised.
import './release-surface'
import './release-home'
