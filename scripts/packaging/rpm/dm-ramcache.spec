# SPDX-License-Identifier: GPL-2.0
# For make rpm, which defines project_version.

%global debug_package %{nil}
%global bootdir %{_prefix}/lib
%global about The ramcache device-mapper target keeps the busy blocks of a slower device in\
RAM. It is for I/O that gets nothing from the page cache, such as that of VM\
hosts, databases and storage targets. It stores nothing on the slower device.

Name:           dm-ramcache
Version:        %{project_version}
Release:        1%{?dist}
Summary:        RAM cache for block devices
License:        GPL-2.0-only
Source0:        %{name}-%{version}.tar
BuildRequires:  gcc make python3-sphinx
BuildRequires:  pkgconfig(blkid) pkgconfig(devmapper) pkgconfig(libarchive) pkgconfig(smartcols)
BuildRequires:  pkgconfig(zlib)

%description
%{about}

%package dkms
Summary:        RAM cache for block devices - kernel module source
BuildArch:      noarch
Requires:       dkms gcc make
Requires(post): dkms
Requires(preun): dkms
Recommends:     %{name}-tools

%description dkms
%{about}

This package holds the source, which DKMS builds for each installed kernel.

%package tools
Summary:        RAM cache for block devices - administration tools
Recommends:     %{name}-dkms

%description tools
%{about}

This package holds ramcachectl, the simulator ramcache-sim, and the udev rules
and systemd units that start the caches of /etc/ramcachetab at boot.

%prep
%setup -q

%build
make %{?_smp_mflags} tools man

%install
make install install-dkms DESTDIR=%{buildroot} PREFIX=%{_prefix} BOOTDIR=%{bootdir}
# These distributions use dracut.
rm -r %{buildroot}%{_datadir}/initramfs-tools

# Missing kernel headers must not leave the package half installed.
%post dkms
dkms add -m %{name} -v %{version} --rpm_safe_upgrade || :
dkms install -m %{name} -v %{version} || :

%preun dkms
dkms remove -m %{name} -v %{version} --all --rpm_safe_upgrade || :

# No unit is started or stopped: that could take a cache from under its users.
%post tools
if [ -d /run/systemd/system ]; then
	systemctl daemon-reload || :
	udevadm control --reload || :
fi

# The saved lists go with the package, but not at an upgrade.
%postun tools
if [ "$1" = 0 ]; then
	rm -rf --one-file-system /var/lib/ramcache || :
fi

%files dkms
%license LICENSE
%{_usrsrc}/%{name}-%{version}

%files tools
%license LICENSE
%{_bindir}/ramcache-sim
%{_prefix}/sbin/ramcachectl
%{_mandir}/man?/*
%{_datadir}/bash-completion/completions/*
%{_prefix}/lib/dracut/modules.d/99ramcache
%{bootdir}/udev/rules.d/*
%{bootdir}/systemd/system/ramcache*
%{bootdir}/systemd/system/sysinit.target.wants/*
%{bootdir}/systemd/system-generators/*
