# A Go library that uses the module, and a program that gets that library from a module proxy.
# shellcheck shell=bash disable=SC2154 # sourced by ./run, which sets the variables

export CLONE=$work/origin GOTOOLCHAIN=local GOFLAGS='-buildvcs=false -modcacherw'
export GOPROXY=file://$PWD/proxy GOSUMDB=off GOMODCACHE=$PWD/modules
export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig

# library NAME IMPORT_PATH: the page's program as a package, in the current folder.
library() {
    go mod init "example.com/$1"
    snippet main.go | sed -e "s/^package main/package $1/" -e 's/^func main/func Run/' -e "s|\"fairchore\"|\"$2\"|" >"$1.go"
}

# publish NAME: puts the library into the proxy, and leaves the shell in a new program that imports it.
publish() {
    local versions=$work/go-library/proxy/example.com/$1/@v
    mkdir -p "$versions" "../example.com" "../$1-user"
    cp -r . "../example.com/$1@v1.0.0"
    cp go.mod "$versions/v1.0.0.mod"
    echo '{"Version":"v1.0.0"}' >"$versions/v1.0.0.info"
    echo v1.0.0 >"$versions/list"
    cd .. || exit
    find "example.com/$1@v1.0.0" -type f -print0 | xargs -0 cmake -E tar cf "$versions/v1.0.0.zip" --format=zip
    cd "$1-user" || exit
    go mod init app
    printf 'package main\n\nimport "example.com/%s"\n\nfunc main() { %s.Run() }\n' "$1" "$1" >main.go
}

mkdir copying requiring
cd copying || exit
library copying example.com/copying/internal/fairchore
run_snippet go-library.sh
publish copying
for go in go go-current; do
    $go mod tidy
done
go build
expect_solves ./app static

cd ../requiring || exit
library requiring fairchore
go mod edit -require fairchore@v0.0.0 -replace fairchore="$CLONE/bindings/go"
publish requiring
! go mod tidy 2>/dev/null || fail "the page asks for a replacement that is not needed"
run_snippet go-user.sh
go-current mod tidy
go build
expect_solves ./app static
