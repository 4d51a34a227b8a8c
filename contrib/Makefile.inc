# What is installed beside the program and its manual.

completiondir = $(datadir)/bash-completion/completions
unitdir = $(prefix)/lib/systemd/system
sysusersdir = $(prefix)/lib/sysusers.d
udevdir = $(prefix)/lib/udev/rules.d

dist_udev_DATA = contrib/77-mm-pitwall.rules
dist_doc_DATA = README contrib/config.example
unit_DATA = pitwall-call-home.service
EXTRA_DIST += contrib/pitwall.bash contrib/pitwall-call-home.service.in contrib/sysusers.conf
MOSTLYCLEANFILES = $(unit_DATA)

pitwall-call-home.service: contrib/pitwall-call-home.service.in Makefile
	$(AM_V_GEN)sed 's|@bindir[@]|$(bindir)|' $(srcdir)/contrib/$@.in >$@

# These two take the command's name, by which Bash finds a completion.
install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(completiondir)' '$(DESTDIR)$(sysusersdir)'
	$(INSTALL_DATA) $(srcdir)/contrib/sysusers.conf '$(DESTDIR)$(sysusersdir)/pitwall.conf'
	$(INSTALL_DATA) $(srcdir)/contrib/pitwall.bash '$(DESTDIR)$(completiondir)/pitwall'

uninstall-local:
	rm -f '$(DESTDIR)$(completiondir)/pitwall' '$(DESTDIR)$(sysusersdir)/pitwall.conf'
