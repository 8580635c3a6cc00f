export interface Column {
  width: number;
  align?: 'right';
  color?: string;
}

export const INK = '#111827';
const RULE = '#d1d5db';
const SHADE = '#f3f4f6';
const PADDING = { x: 5, y: 4 };

/** pdfkit's own tables are not used: they wrap a cell differently from how they measured it, and cut its end. */
export function plainTable(pdf: PDFKit.PDFDocument, rows: string[][], columns: Column[]): void {
  for (const row of rows) {
    if (!fits(pdf, heightOf(pdf, row, columns))) pdf.addPage();
    writeRow(pdf, row, columns);
  }
}

/** The first row is the heading, which is repeated on each page. */
export function ruledTable(
  pdf: PDFKit.PDFDocument,
  [heading = [], ...rows]: string[][],
  columns: Column[],
): void {
  const width = columns.reduce((sum, column) => sum + column.width, 0);
  const headingHeight = heightOf(pdf, heading, columns);
  for (const [index, row] of rows.entries()) {
    const overflows = !fits(pdf, heightOf(pdf, row, columns) + (index === 0 ? headingHeight : 0));
    if (overflows) pdf.addPage();
    if (overflows || index === 0) {
      pdf.rect(pdf.x, pdf.y, width, headingHeight).fill(SHADE);
      writeRow(
        pdf,
        heading,
        columns.map((column) => ({ ...column, color: INK })),
      );
    }
    writeRow(pdf, row, columns);
    pdf
      .moveTo(pdf.x, pdf.y)
      .lineTo(pdf.x + width, pdf.y)
      .lineWidth(0.5)
      .stroke(RULE);
  }
}

function writeRow(pdf: PDFKit.PDFDocument, row: string[], columns: Column[]): void {
  const { x: left, y: top } = pdf;
  let x = left;
  for (const [index, column] of columns.entries()) {
    pdf.fillColor(column.color ?? INK).text(row[index] ?? '', x + PADDING.x, top + PADDING.y, layout(column));
    x += column.width;
  }
  pdf.x = left;
  pdf.y = top + heightOf(pdf, row, columns);
}

function heightOf(pdf: PDFKit.PDFDocument, row: string[], columns: Column[]): number {
  const heights = columns.map((column, index) => pdf.heightOfString(row[index] ?? '', layout(column)));
  return Math.max(...heights) + 2 * PADDING.y;
}

function fits(pdf: PDFKit.PDFDocument, height: number): boolean {
  return pdf.y + height <= pdf.page.height - pdf.page.margins.bottom;
}

function layout({ width, align }: Column): PDFKit.Mixins.TextOptions {
  return { width: width - 2 * PADDING.x, align };
}
