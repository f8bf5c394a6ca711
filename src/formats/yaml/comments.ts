import type { CommentStyle } from '../tree'

export const YAML_COMMENTS: CommentStyle = { marker: '#', lineStart: /^#/, mayHang: true }
