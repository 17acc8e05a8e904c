package org.invoicerelay.table;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One XML file in a zipped workbook. Names are matched without their namespaces, which differ between a format's editions. */
final class XmlPart implements AutoCloseable {
    private final ZipFile zip;
    private final XMLStreamReader xml;

    /** A part that is absent has no elements. */
    XmlPart(Path file, String name) throws IOException, XMLStreamException {
        this.zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
        try {
            XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
            factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
            // From Java 24 on these are 100,000, and count every &amp;. Without a DTD no entity can grow.
            factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
            factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
            ZipEntry entry = zip.stream()
                    .filter(one -> one.getName().equalsIgnoreCase(name))
                    .findFirst()
                    .orElse(null);
            this.xml = entry == null
                    ? factory.createXMLStreamReader(new StringReader("<none/>"))
                    : factory.createXMLStreamReader(zip.getInputStream(entry));
        } catch (IOException | XMLStreamException e) {
            zip.close();
            throw e;
        }
    }

    /** Moves to the next element that starts inside the open one of this name; false at its end, or at the end of all. */
    boolean nextIn(String parent) throws XMLStreamException {
        return nextIn(parent, text -> {});
    }

    boolean nextIn(String parent, Consumer<String> textOnTheWay) throws XMLStreamException {
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                return true;
            } else if (event == XMLStreamConstants.END_ELEMENT && is(parent)) {
                return false;
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                textOnTheWay.accept(xml.getText());
            }
        }
        return false;
    }

    boolean next() throws XMLStreamException {
        return nextIn("");
    }

    boolean is(String name) {
        return xml.getLocalName().equals(name);
    }

    /** Empty if it is absent; the last, if several namespaces have it. */
    String attribute(String name) {
        for (int i = xml.getAttributeCount() - 1; i >= 0; i--) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }

    long number(String attribute, long fallback) {
        String value = attribute(attribute);
        return value.isEmpty() ? fallback : Long.parseLong(value);
    }

    boolean isSet(String attribute) {
        return List.of("1", "true").contains(attribute(attribute));
    }

    String text() throws XMLStreamException {
        return xml.getElementText();
    }

    void skip() throws XMLStreamException {
        for (int depth = 1; depth > 0; ) {
            int event = xml.next();
            depth += event == XMLStreamConstants.START_ELEMENT ? 1 : 0;
            depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
