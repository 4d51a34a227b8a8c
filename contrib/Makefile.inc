# What is installed beside the program and its manual.

completiondir = $(datadir)/bash-completion/completions
unitdir = $(prefix)/lib/systemd/system

dist_doc_DATA = README contrib/config.example
unit_DATA = pitwall-call-home.service
EXTRA_DIST += contrib/pitwall.bash contrib/pitwall-call-home.service.in
MOSTLYCLEANFILES = $(unit_DATA)

pitwall-call-home.service: contrib/pitwall-call-home.service.in Makefile
	$(AM_V_GEN)sed 's|@bindir[@]|$(bindir)|' $(srcdir)/contrib/$@.in >$@

# Bash finds a completion by the command's name, which in the build folder is taken.
install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(completiondir)'
	$(INSTALL_DATA) $(srcdir)/contrib/pitwall.bash '$(DESTDIR)$(completiondir)/pitwall'

uninstall-local:
	rm -f '$(DESTDIR)$(completiondir)/pitwall'
