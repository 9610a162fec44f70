# make deb builds build/cleave_VERSION_ARCHITECTURE.deb, for the release of Debian that it runs on.

SHELL_SCRIPTS += deploy/build-deb $(addprefix deploy/debian/,postinst prerm postrm)

.PHONY: deb

# The programs get a build of their own, with Debian's hardening flags on top of the usual ones.
deb:
	@scripts/install-packages build deb
	@export DEB_BUILD_MAINT_OPTIONS=hardening=+all && \
		$(MAKE) $(PARALLEL) all BUILD=$(BUILD)/deb \
		CPPFLAGS="$$(dpkg-buildflags --get CPPFLAGS)" LDFLAGS="$$(dpkg-buildflags --get LDFLAGS)" \
		CFLAGS="$$(dpkg-buildflags --get CFLAGS) $(CFLAGS)"
	@deploy/build-deb $(BUILD)/deb $(BUILD)
