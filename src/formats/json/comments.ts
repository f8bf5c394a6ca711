import type { CommentStyle } from '../tree'

export const JSON_COMMENTS: CommentStyle = { marker: '//', lineStart: /^(?:\/\/|\/\*|\*)/, mayHang: false }
