package org.invoicerelay.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.CellValueRecordInterface;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.RecordFactoryInputStream;
import org.apache.poi.hssf.record.RowRecord;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.hssf.record.StringRecord;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.CellType;
import org.invoicerelay.support.Refusal;

/** An Excel 97 to 2003 workbook, record by record. Only its distinct text is held in memory. */
final class XlsFile implements WorkbookFile {
    private final Path file;
    private final ReadLimits limits;
    private final List<SheetCell.Format> formats = new ArrayList<>();
    private final List<String> sheetsInFileOrder = new ArrayList<>();
    private SSTRecord strings = new SSTRecord();
    private boolean from1904;

    XlsFile(Path file, ReadLimits limits) {
        this.file = file;
        this.limits = limits;
    }

    @Override
    public String format() {
        return "XLS";
    }

    /** Also reads what all sheets share. */
    @Override
    public List<Tab> tabs() throws IOException {
        if (Files.size(file) > limits.sharedStringsSize()) {
            throw ReadLimits.exceeded(
                    "this old workbook is too large; save it as XLSX or CSV", "xlsx-shared-strings-size");
        }
        List<BoundSheetRecord> sheets = new ArrayList<>();
        Map<Integer, String> codes = new HashMap<>();
        try (POIFSFileSystem container = new POIFSFileSystem(file.toFile(), true)) {
            RecordFactoryInputStream records = records(container);
            for (Object next = records.nextRecord();
                    next != null && !(next instanceof EOFRecord);
                    next = records.nextRecord()) {
                if (next instanceof BoundSheetRecord sheet) {
                    sheets.add(sheet);
                } else if (next instanceof FormatRecord format) {
                    codes.put(format.getIndexCode(), format.getFormatString());
                } else if (next instanceof ExtendedFormatRecord style) {
                    formats.add(SheetCell.Format.of(style.getFormatIndex(), codes.get((int) style.getFormatIndex())));
                } else if (next instanceof SSTRecord shared) {
                    strings = shared;
                } else if (next instanceof DateWindow1904Record window) {
                    from1904 = window.getWindowing() == 1;
                }
            }
        }
        Stream.of(BoundSheetRecord.orderByBofPosition(sheets))
                .forEach(sheet -> sheetsInFileOrder.add(sheet.getSheetname()));
        return sheets.stream()
                .map(sheet -> new Tab(sheet.getSheetname(), !sheet.isHidden() && !sheet.isVeryHidden()))
                .toList();
    }

    private static RecordFactoryInputStream records(POIFSFileSystem container) throws IOException {
        if (!container.getRoot().hasEntryCaseInsensitive("Workbook")) {
            throw new Refusal(
                    "this is a workbook with a password, or no workbook of Excel 97 or later; save it as CSV or XLSX");
        }
        return new RecordFactoryInputStream(container.createDocumentInputStream("Workbook"), false);
    }

    @Override
    public void read(String sheet, BiPredicate<Row, Boolean> reader) throws IOException {
        try (POIFSFileSystem container = new POIFSFileSystem(file.toFile(), true)) {
            RecordFactoryInputStream records = records(container);
            // The shared part comes first, and a chart is a part inside its sheet.
            int wanted = sheetsInFileOrder.indexOf(sheet) + 1;
            int part = -1;
            int depth = 0;
            BitSet hidden = new BitSet();
            SheetRow row = null;
            int awaitingText = -1;
            for (Object next = records.nextRecord(); next != null && part <= wanted; next = records.nextRecord()) {
                boolean inSheet = part == wanted && depth == 1;
                if (next instanceof BOFRecord) {
                    part += depth++ == 0 ? 1 : 0;
                } else if (next instanceof EOFRecord) {
                    depth--;
                } else if (inSheet && next instanceof RowRecord look) {
                    hidden.set(look.getRowNumber() + 1, look.getZeroHeight());
                } else if (inSheet && next instanceof StringRecord text && row != null && awaitingText >= 0) {
                    row.set(awaitingText, SheetCell.text(text.getString()));
                } else if (inSheet && next instanceof CellValueRecordInterface cell) {
                    if (row != null
                            && row.number() != cell.getRow() + 1L
                            && !pass(row, cell.getRow() + 1L, hidden, reader)) {
                        return;
                    }
                    row = (row == null || row.number() != cell.getRow() + 1L)
                            ? new SheetRow(cell.getRow() + 1L, limits)
                            : row;
                    row.set(cell.getColumn(), cell(cell));
                    awaitingText = cell instanceof FormulaRecord ? cell.getColumn() : -1;
                }
            }
            if (row != null) {
                pass(row, Long.MAX_VALUE, hidden, reader);
            }
        }
    }

    private static boolean pass(SheetRow row, long nextNumber, BitSet hidden, BiPredicate<Row, Boolean> reader) {
        if (nextNumber < row.number()) {
            throw new Refusal("its cells are not stored row by row; open it in a spreadsheet and save it again");
        }
        return reader.test(row.build(), hidden.get((int) row.number()));
    }

    private SheetCell cell(CellValueRecordInterface cell) {
        if (cell instanceof NumberRecord number) {
            return number(number.getValue(), cell);
        } else if (cell instanceof LabelSSTRecord label) {
            return SheetCell.text(strings.getString(label.getSSTIndex()).getString());
        } else if (cell instanceof LabelRecord label) {
            return SheetCell.text(label.getValue());
        } else if (cell instanceof BoolErrRecord flag) {
            return flag.isBoolean() ? SheetCell.text(Boolean.toString(flag.getBooleanValue())) : SheetCell.NO_RESULT;
        } else if (cell instanceof FormulaRecord formula) {
            CellType result = formula.getCachedResultTypeEnum();
            return switch (result) {
                case NUMERIC -> number(formula.getValue(), cell);
                case BOOLEAN -> SheetCell.text(Boolean.toString(formula.getCachedBooleanValue()));
                case STRING -> SheetCell.EMPTY;
                default -> SheetCell.NO_RESULT;
            };
        }
        return SheetCell.EMPTY;
    }

    private SheetCell number(double value, CellValueRecordInterface cell) {
        return SheetCell.number(
                BigDecimal.valueOf(value),
                cell.getXFIndex() < formats.size() ? formats.get(cell.getXFIndex()) : SheetCell.Format.GENERAL,
                from1904);
    }
}
