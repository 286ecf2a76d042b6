# Prepares a header for Doxygen, so that the comments themselves can stay plain text. No line is
# added or removed, which keeps the line numbers.

# The comment below "#pragma once" describes the file.
1s|^#pragma once|/// @file|
2,/^$/s|^//( .*)?$|///\1|

# Members for the library's own use are left out, up to the next blank line or the end of the class.
/^ *\/\/\/ For the library's own use/,/^$|^ *};$/{
  /^ *};$/!s/.*//
}

# A comment inside a macro is the summary of each function that the macro makes.
s|^( *)/\*\* |\1/** @brief |

s/\[\[nodiscard[^]]*\]\] *//

/\/\/\//{
  # Examples are indented by two spaces, and Markdown wants four.
  s|^( *///)   |\1     |
  # Keeps <cmath> and vector<double> from passing for HTML, outside examples and `code`.
  /`|\/\/\/     /!s/([^/])<([a-z])/\1\\<\2/g
  # Doxygen would join a trailing comment to the comment of the next line's member.
  s|///<(.*)|/**< @brief\1 */|
}
