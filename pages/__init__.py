"""One short file for each page, named as its address is. A method's file declares its charts and its input tabs.

When a link reaches a server that has only just started, Streamlit runs the page's file and not `app.py`. So each file
starts the shell in that case, and does so before its own imports, which the browser would otherwise wait for.
"""
