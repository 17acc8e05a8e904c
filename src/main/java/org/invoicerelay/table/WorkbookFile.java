package org.invoicerelay.table;

import java.io.IOException;
import java.util.List;
import java.util.function.BiPredicate;
import javax.xml.stream.XMLStreamException;

/** A file of sheets, in any format. Each is streamed. */
interface WorkbookFile {
    record Tab(String name, boolean visible) {}

    /** The name of the format, for messages. */
    String format();

    List<Tab> tabs() throws IOException, XMLStreamException;

    /** Passes on each row, and whether it is hidden, until the reader returns false. */
    void read(String sheet, BiPredicate<Row, Boolean> reader) throws IOException, XMLStreamException;
}
