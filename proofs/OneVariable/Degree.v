(** Functions of bounded degree: their algebra, their roots and their derivatives. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements Sums Calculus.
Open Scope R_scope.

(** [degree n c f]: [f] is a polynomial of degree at most [n], and [c] is its coefficient of [x ^ n].
    The definition is by division by [x - r], so that no list of coefficients is needed. *)
Fixpoint degree (n : nat) (c : R) (f : R -> R) : Prop :=
  match n with
  | O => forall x, f x = c
  | S k => forall r, exists g, degree k c g /\ forall x, f x = f r + (x - r) * g x
  end.

(** * Algebra *)

Lemma degree_ext n c d f g : degree n c f -> c = d -> (forall x, f x = g x) -> degree n d g.
Proof.
  intros H <- Hg. destruct n; intros r; [now rewrite <- Hg |].
  destruct (H r) as (u & Hu & Hf). exists u. split; [assumption |]. intros x. now rewrite <- !Hg.
Qed.

Lemma degree_zero n : degree n 0 (fun _ => 0).
Proof. induction n; intros r; [reflexivity |]. exists (fun _ => 0). split; [assumption | intros; ring]. Qed.

Lemma degree_const n k : degree (S n) 0 (fun _ => k).
Proof. intros r. exists (fun _ => 0). split; [apply degree_zero | intros; ring]. Qed.

Lemma degree_plus n c d f g : degree n c f -> degree n d g -> degree n (c + d) (fun x => f x + g x).
Proof.
  revert f g. induction n; intros f g Hf Hg r; [now rewrite Hf, Hg |].
  destruct (Hf r) as (u & Hu & Ef), (Hg r) as (v & Hv & Eg).
  exists (fun x => u x + v x). split; [auto |]. intros x. rewrite (Ef x), (Eg x). ring.
Qed.

Lemma degree_scale n k c f : degree n c f -> degree n (k * c) (fun x => k * f x).
Proof.
  revert f. induction n; intros f Hf r; [now rewrite Hf |]. destruct (Hf r) as (u & Hu & Ef).
  exists (fun x => k * u x). split; [auto |]. intros x. rewrite (Ef x). ring.
Qed.

Lemma degree_minus n c d f g : degree n c f -> degree n d g -> degree n (c - d) (fun x => f x - g x).
Proof.
  intros Hf Hg%(degree_scale n (-1)). apply degree_ext with (1 := degree_plus _ _ _ _ _ Hf Hg); intros; ring.
Qed.

Lemma degree_sum n m (c : nat -> R) (f : nat -> R -> R) :
  (forall i, (i < m)%nat -> degree n (c i) (f i)) -> degree n (sum m c) (fun x => sum m (fun i => f i x)).
Proof. induction m; intros H; simpl; [apply degree_zero | apply degree_plus; auto]. Qed.

Lemma degree_raise n c f : degree n c f -> degree (S n) 0 f.
Proof.
  revert f. induction n; intros f H; [now apply degree_ext with (1 := degree_const 0 c) |].
  intros r. destruct (H r) as (u & Hu & Ef). eauto.
Qed.

Lemma degree_le n m c f : degree n c f -> (n <= m)%nat -> exists d, degree m d f.
Proof. intros H. induction 1 as [| m _ [d Hd]]; eauto using degree_raise. Qed.

Lemma degree_times_root n c f s : degree n c f -> degree (S n) c (fun x => f x * (x - s)).
Proof.
  revert f. induction n; intros f H r.
  - exists f. split; [assumption |]. intros x. rewrite !H. ring.
  - destruct (H r) as (u & Hu & Ef). exists (fun x => u x * (x - s) + f r). split.
    + rewrite <- (Rplus_0_r c). apply degree_plus; [auto | apply degree_const].
    + intros x. rewrite (Ef x). ring.
Qed.

Lemma degree_product n z : degree n 1 (fun x => product n (fun i => x - z i)).
Proof. induction n; [now intros x | now apply (degree_times_root n 1 _ (z n) IHn)]. Qed.

Lemma degree_product_without n z i :
  (i <= n)%nat -> degree n 1 (fun x => product (S n) (fun k => if Nat.eqb k i then 1 else x - z k)).
Proof.
  induction 1 as [| n Hi IH].
  - apply degree_ext with (1 := degree_product i z); [reflexivity |]. intros x.
    rewrite product_last, Nat.eqb_refl, Rmult_1_r. apply product_ext. intros k Hk.
    destruct (Nat.eqb_spec k i); [lia | reflexivity].
  - apply degree_ext with (1 := degree_times_root _ _ _ (z (S n)) IH); [reflexivity |]. intros x.
    rewrite (product_last (S n)). destruct (Nat.eqb_spec (S n) i); [lia | reflexivity].
Qed.

Lemma degree_shifted_pow n c : degree n 1 (fun x => (x - c) ^ n).
Proof. apply degree_ext with (1 := degree_product n (fun _ => c)); auto using product_const. Qed.

(** * Roots *)

Lemma degree_factor n c f z :
  degree n c f -> (forall i k, (i < k < n)%nat -> z i <> z k) -> (forall i, (i < n)%nat -> f (z i) = 0) ->
  forall x, f x = c * product n (fun i => x - z i).
Proof.
  revert f. induction n; intros f H Hapart Hroots x; simpl; [rewrite H; ring |].
  destruct (H (z n)) as (u & Hu & Ef). rewrite Ef, Hroots, (IHn u Hu); [ring | | | lia].
  - intros i k Hik. apply Hapart. lia.
  - intros i Hi. specialize (Ef (z i)). rewrite !Hroots in Ef by lia. specialize (Hapart i n ltac:(lia)). nra.
Qed.

(** The difference has [n] roots, so it is a multiple of their product; the last root makes the multiple zero. *)
Lemma degree_unique n c d f g z :
  degree n c f -> degree n d g -> distinct n z -> (forall i, (i <= n)%nat -> f (z i) = g (z i)) ->
  c = d /\ forall x, f x = g x.
Proof.
  intros Hf Hg Hz Hagree.
  assert (Hfactor : forall x, f x - g x = (c - d) * product n (fun i => x - z i)).
  { apply (degree_factor n (c - d) (fun x => f x - g x)); [now apply degree_minus | |].
    - intros i k Hik Heq%Hz; lia.
    - intros i Hi. rewrite Hagree by lia. ring. }
  assert (Hnonzero : product n (fun i => z n - z i) <> 0).
  { apply product_nonzero. intros i Hi Heq%Rminus_diag_uniq%Hz; lia. }
  assert (c = d) as -> by (specialize (Hfactor (z n)); rewrite Hagree in Hfactor by lia; nra).
  split; [reflexivity |]. intros x. specialize (Hfactor x). lra.
Qed.

(** * Derivatives *)

Lemma degree_derivative a b n c f :
  degree (S n) c f -> exists f', derivative_on a b f f' /\ degree n (INR (S n) * c) f'.
Proof.
  assert (Hrule : forall f u u', (forall x, f x = f 0 + (x - 0) * u x) -> derivative_on a b u u' ->
    derivative_on a b f (fun x => u x + u' x * (x - 0))).
  { intros g u u' Eg Hu. eapply derivative_on_ext with (f := fun x => g 0 + x * u x).
    - apply derivative_on_plus, derivative_on_mult; eauto using derivative_on_const, derivative_on_id.
    - intros x _. rewrite (Eg x). ring.
    - intros. simpl. ring. }
  revert f. induction n; intros f H; destruct (H 0) as (u & Hu & Ef).
  - eexists. split.
    + apply (Hrule f u (fun _ => 0) Ef). now apply derivative_on_ext with (1 := derivative_on_const a b c).
    + intros x. rewrite Hu. simpl. ring.
  - destruct (IHn u Hu) as (u' & Hderivative & Hu'). eexists. split; [now apply (Hrule f u u') |].
    replace (INR (S (S n)) * c) with (c + INR (S n) * c) by (rewrite (S_INR (S n)); ring).
    now apply degree_plus, degree_times_root.
Qed.
