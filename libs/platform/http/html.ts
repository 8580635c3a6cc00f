import escapeHtml from 'escape-html';

export class Html {
  constructor(readonly markup: string) {}
}

type Piece = Html | string | false | null | undefined | Piece[];

/** A template in which every value is escaped, unless it is itself `Html`. */
export function html(literals: TemplateStringsArray, ...pieces: Piece[]): Html {
  return new Html(String.raw({ raw: literals }, ...pieces.map(render)));
}

function render(piece: Piece): string {
  if (Array.isArray(piece)) return piece.map(render).join('');
  return piece instanceof Html ? piece.markup : escapeHtml(piece || '');
}
