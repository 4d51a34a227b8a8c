/* Keys by their purpose, for screen_type(). They join as string literals do; plain text beside them
 * is typed into a field. */
#ifndef TESTS_SUPPORT_KEYS_H
#define TESTS_SUPPORT_KEYS_H

#define PRESS_ENTER "\r"
#define PRESS_TAB "\t"
#define PRESS_ESCAPE "\033"
#define PRESS_UP "\033OA"
#define PRESS_DOWN "\033OB"
#define PRESS_RIGHT "\033OC"
#define PRESS_LEFT "\033OD"
#define PRESS_INTERRUPT "\003"
#define PRESS_STOP_OUTPUT "\023"
#define PRESS_RESUME_OUTPUT "\021"

/* In a dialog. */
#define PRESS_BACKSPACE "\b"
#define PRESS_CLEAR_FIELD "\025"
#define PRESS_YES "y"
#define PRESS_NO "n"

/* In every pane. */
#define PRESS_RACE_PANE "1"
#define PRESS_RANGE_PANE "2"
#define PRESS_KARTS_PANE "3"
#define PRESS_BLAST_PANE "4"
#define PRESS_DEVICES_PANE "5"
#define PRESS_NEXT_VIEW "v"
#define PRESS_PREVIOUS_VIEW "V"
#define PRESS_NEXT_ROW "j"
#define PRESS_PREVIOUS_ROW "k"
#define PRESS_FIRST "g"
#define PRESS_LAST "G"
#define PRESS_CONNECT "c"
#define PRESS_DISCONNECT "X"
#define PRESS_FILTER "/"
#define PRESS_SORT "S"
#define PRESS_EXPORT "x"
#define PRESS_IMPORT "i"
#define PRESS_EDIT "e"
#define PRESS_START_PAUSE " "
#define PRESS_HELP "?"
#define PRESS_QUIT "q"

/* Race. */
#define PRESS_RULES "r"
#define PRESS_NAME "n"
#define PRESS_BIG "b"
#define PRESS_FINISH "f"
#define PRESS_ABORT "A"
#define PRESS_YELLOW "y"
#define PRESS_LAST_LAP "W"
#define PRESS_NEXT_HEAT "N"
#define PRESS_OTHER_COUNTER "m"
#define PRESS_PENALTY "p"
#define PRESS_UNDO "u"
#define PRESS_STRIKE "w"
#define PRESS_INSERT "I"
#define PRESS_SPLIT_OR_CREDIT "M"
#define PRESS_DELETE_OR_RESTORE "o"
#define PRESS_FORMAT "r"
#define PRESS_SKIP "o"
#define PRESS_RERUN "R"
#define PRESS_STINTS "P"

/* Devices. */
#define PRESS_DOCTOR "F"

/* Range. */
#define PRESS_SETUP "r"
#define PRESS_MODE "m"
#define PRESS_DIGITS "d"
#define PRESS_LEAVE_OUT "o"
#define PRESS_EARLIER "["
#define PRESS_LATER "]"

/* Karts and Blast. */
#define PRESS_DOWNLOAD "D"
#define PRESS_ERASE "E"
#define PRESS_SEARCH "s"
#define PRESS_MORE "a"
#define PRESS_PAGES "Q"
#define PRESS_MARK "t"
#define PRESS_MARK_ALL "T"
#define PRESS_REFERENCE "C"
#define PRESS_UNITS "r"
#define PRESS_WHOLE_RECORDING "m"
#define PRESS_LIMITS "r"
#define PRESS_FALSE_TRIGGER "o"
#define PRESS_ZOOM_IN "+"
#define PRESS_ZOOM_OUT_FULLY "z"
#define PRESS_CURSOR_RIGHT "l"
#define PRESS_JUMP_RIGHT "L"

#define TIMES(count, keys) TIMES_##count(keys)
#define TIMES_2(keys) keys keys
#define TIMES_3(keys) TIMES_2(keys) keys
#define TIMES_4(keys) TIMES_3(keys) keys
#define TIMES_5(keys) TIMES_4(keys) keys
#define TIMES_6(keys) TIMES_5(keys) keys
#define TIMES_7(keys) TIMES_6(keys) keys
#define TIMES_8(keys) TIMES_7(keys) keys
#define TIMES_9(keys) TIMES_8(keys) keys

#endif
