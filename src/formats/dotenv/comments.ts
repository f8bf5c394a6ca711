import type { CommentStyle } from '../tree'

export const DOTENV_COMMENTS: CommentStyle = { marker: '#', lineStart: /^(?:#|\/\/)/, mayHang: false }
