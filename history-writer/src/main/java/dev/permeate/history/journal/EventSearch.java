package dev.permeate.history.journal;

import dev.permeate.history.database.StorableText;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Words that an event must all have, in its message, comment, user or unit.
 *
 * @param words in lower case; none to take every event
 */
record EventSearch(List<String> words) {
    /** PostgreSQL's own {@code lower} knows only ASCII in a database with no locale, such as the embedded one. */
    private static final String SEARCHED = """
            cast(function('translate', concat(message, ' ', userName, ' ', unit, ' ',
                case when alarm is null then ''
                else coalesce(cast(sql('(cast(? as json) ->> ''comment'')', details) as String), '') end),
                :capitals, :letters) as String)""";

    static EventSearch of(String text) {
        String lower = map(StorableText.storable(text), Character::toLowerCase);
        return new EventSearch(Arrays.stream(lower.split("(?U)\\s+"))
                .filter(word -> !word.isEmpty())
                .distinct()
                .toList());
    }

    /** The start of an HQL condition, ending in "and" unless it is empty; it adds the parameters that it names. */
    String hql(Map<String, Object> parameters) {
        if (words.isEmpty()) {
            return "";
        }
        String letters = String.join("", words);
        parameters.put("letters", letters);
        parameters.put("capitals", map(letters, Character::toUpperCase));
        StringBuilder condition = new StringBuilder();
        for (int i = 0; i < words.size(); i++) {
            parameters.put("word" + i, words.get(i));
            condition.append("locate(:word" + i + ", " + SEARCHED + ") > 0 and ");
        }
        return condition.toString();
    }

    /** Letter by letter, so that the text keeps its length. */
    private static String map(String text, IntUnaryOperator change) {
        int[] letters = text.codePoints().map(change).toArray();
        return new String(letters, 0, letters.length);
    }
}
