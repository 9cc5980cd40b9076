package dev.permeate.contracts.imports;

import dev.permeate.contracts.load.InvalidFileException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An element of an XML file, with the line that it is on. */
record XmlElement(
        String name, int line, Map<String, String> attributes, List<XmlElement> children, StringBuilder content) {
    private static final int MAX_DEPTH = 64;

    /**
     * Document types are refused, so no entity is ever fetched or unfolded.
     *
     * @throws InvalidFileException if it is not well formed
     */
    static XmlElement parse(String file, String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        Deque<XmlElement> open = new ArrayDeque<>(List.of(named("", 0)));
        String trimmed = text.stripLeading();
        int linesBefore = (int) text.chars()
                .limit(text.length() - trimmed.length())
                .filter(character -> character == '\n')
                .count();
        try {
            XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(trimmed));
            while (reader.hasNext()) {
                int event = reader.next();
                int line = linesBefore + reader.getLocation().getLineNumber();
                if (event == XMLStreamConstants.DTD || open.size() > MAX_DEPTH) {
                    throw new InvalidFileException(
                            file, line, "it has a DOCTYPE, or is nested more than " + MAX_DEPTH + " deep");
                }
                take(event, reader, line, open);
            }
        } catch (XMLStreamException e) {
            int line = e.getLocation() == null
                    ? 0
                    : linesBefore + Math.max(0, e.getLocation().getLineNumber());
            throw new InvalidFileException(
                    file,
                    line,
                    "not valid XML: " + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
        }
        return open.element().children().get(0);
    }

    private static void take(int event, XMLStreamReader reader, int line, Deque<XmlElement> open) {
        if (event == XMLStreamConstants.START_ELEMENT) {
            XmlElement element = named(reader.getLocalName(), line);
            for (int i = 0; i < reader.getAttributeCount(); i++) {
                element.attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
            }
            open.element().children.add(element);
            open.push(element);
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            open.pop();
        } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
            open.element().content.append(reader.getText());
        }
    }

    private static XmlElement named(String name, int line) {
        return new XmlElement(name, line, new HashMap<>(), new ArrayList<>(), new StringBuilder());
    }

    /** Empty if it has no such attribute. */
    String attribute(String key) {
        return attributes.getOrDefault(key, "").strip();
    }

    /** The elements that lie at this path below it. */
    List<XmlElement> all(String... path) {
        Stream<XmlElement> found = Stream.of(this);
        for (String step : path) {
            found = found.flatMap(element -> element.children.stream()).filter(child -> child.name.equals(step));
        }
        return found.toList();
    }

    /** Its own text, or else that of its first child, as for a description in several languages. */
    String text() {
        String own = content.toString().strip();
        return own.isEmpty() && !children.isEmpty() ? children.get(0).text() : own;
    }
}
