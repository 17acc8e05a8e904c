package org.invoicerelay.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Gathers one row of a sheet. Empty cells take no room, since formatting alone can stretch a row to the last column. */
final class SheetRow {
    private final long number;
    private final ReadLimits limits;
    private final List<String> cells = new ArrayList<>();
    private final BitSet exact = new BitSet();

    SheetRow(long number, ReadLimits limits) {
        this.number = number;
        this.limits = limits;
    }

    void set(long column, SheetCell cell) {
        if (cell.text().isEmpty()) {
            return;
        } else if (column >= limits.columns()) {
            throw ReadLimits.exceeded("row " + number + " has more than " + limits.columns() + " columns", "columns");
        }
        while (cells.size() <= column) {
            cells.add("");
        }
        cells.set((int) column, cell.text());
        exact.set((int) column, cell.exact());
    }

    long number() {
        return number;
    }

    Row build() {
        return limits.check(new Row(number, cells, exact, false));
    }
}
